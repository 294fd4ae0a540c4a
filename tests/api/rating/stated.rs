//! Every current, temperature and geometry that a document states is a case that it allows.

use ohmline::Calculation::{self, Fields, Rating, Sag};
use serde_json::{Value, json};

use crate::harness::*;

/// A line that keeps its limits at 600 A, and may carry some 800 A.
fn zebra(changes: Value) -> Value {
    let line = json!({
        "frequency": 50, "length": "20 km",
        "circuits": [{
            "name": "L", "voltage": "132 kV", "current": 600, "conductor": {"catalogue": "Zebra"},
            "phases": phases(17.5),
            "stringing": {"span": 300, "tension": "25 kN", "temperature": 15, "creep": "0.05 %",
                "min_clearance": 7},
        }],
        "weather": {"air_temperature": 35, "wind_speed": 0.6, "irradiance": 1000},
        "thermal": {"max_temperature": 75},
        "limits": {"magnetic": "30 uT"},
    });
    changed(&line, changes)
}

fn phases(height: f64) -> Value {
    circuit(&[(-5.0, height), (0.0, height), (5.0, height)])["circuits"][0]["phases"].clone()
}

fn cable(changes: Value) -> Value {
    let cable = json!({
        "frequency": 50, "length": "10 m", "designation": "NYY 2x16", "voltage": "230 V",
        "thermal": {"ambient_temperature": 20, "soil_thermal_resistivity": 1},
    });
    changed(&cable, changes)
}

fn check(calculation: Calculation, document: &Value, id: &str) -> Value {
    let response = calculate(calculation, document);
    let mut checks = items(&response["checks"]).iter();
    checks.find(|check| check["id"] == id).expect(id).clone()
}

/// The warning of `/rating` with this id, which an export must give too.
fn warned(server: &Server, document: &Value, id: &str) -> Value {
    let find = |warnings: &Value| {
        let mut warnings = items(warnings).iter();
        warnings
            .find(|warning| warning["id"] == id)
            .expect(id)
            .clone()
    };
    let exported = header_warnings(&server.post("/export/opendss", document.to_string()));
    let warning = find(&calculate(Rating, document)["warnings"]);
    assert_eq!(find(&exported)["code"], warning["code"]);
    warning
}

const OF_CURRENT: [(Calculation, &str); 3] = [
    (Rating, "conductor_temperature"),
    (Sag, "ground_clearance"),
    (Fields, "exposure_magnetic"),
];

#[test]
fn the_highest_current_is_judged_wherever_it_is_stated() {
    let amperes = 300e6 / 0.9 / (3f64.sqrt() * 132e3);
    let load = json!({"power": "300 MW", "power_factor": 0.9});
    let as_current = zebra(json!({"/circuits/0/current": amperes}));
    for (calculation, id) in OF_CURRENT {
        assert_eq!(check(calculation, &zebra(json!({})), id)["status"], "pass");
        let expected = real(&check(calculation, &as_current, id)["value"]);
        for changes in [
            json!({"/load": load}),
            json!({"/load": load, "/circuits/0/current": null}),
            json!({"/load": load, "/weather/current": [400, 500]}),
            json!({"/weather/current": [400, amperes]}),
            json!({"/weather/current": 500, "/circuits/0/current": amperes}),
            json!({"/load": {"power": "10 MW"}, "/circuits/0/current": amperes}),
        ] {
            let found = check(calculation, &zebra(changes.clone()), id);
            assert_eq!(found["status"], "fail", "{id}: {changes}");
            close(&found["value"], expected, 1e-4);
        }
    }
}

#[test]
fn a_load_without_a_voltage_passes_nothing() {
    let line = zebra(json!({"/load": {"power": "300 MW"}, "/circuits/0/voltage": null}));
    for (calculation, id) in OF_CURRENT {
        assert_eq!(check(calculation, &line, id)["status"], "open", "{id}");
    }
}

#[test]
fn a_thermal_limit_does_not_bound_a_current_that_may_exceed_it() {
    let status = |changes: Value| {
        let line = changed(&zebra(json!({"/weather": null})), changes);
        check(Sag, &line, "ground_clearance")["status"].clone()
    };
    assert_eq!(status(json!({})), "pass");
    assert_eq!(status(json!({"/circuits/0/current": 1500})), "open");
    assert_eq!(status(json!({"/load": {"power": "350 MW"}})), "open");
    let covering = json!({"thickness": "3 mm", "material": "xlpe"});
    let mut covered = json!({"/circuits/0/conductor/covering": covering});
    assert_eq!(status(covered.clone()), "open");
    covered["/circuits/0/rating"] = 600.into();
    assert_eq!(status(covered), "pass");
}

#[test]
fn a_section_that_moves_wires_is_judged_or_leaves_the_check_open() {
    let with = |change: Value| {
        let sections = json!([{"length": "10 km"}, {"length": "10 km", "circuits": [change]}]);
        zebra(json!({"/sections": sections}))
    };
    let lowered = with(json!({"name": "L", "phases": phases(13.0)}));
    let own = real(&check(Sag, &zebra(json!({})), "ground_clearance")["value"]);
    let ground = check(Sag, &lowered, "ground_clearance");
    assert_eq!(ground["status"], "fail");
    close(&ground["value"], own - 4.5, 1e-9);
    let magnetic = check(Fields, &lowered, "exposure_magnetic");
    assert_eq!(magnetic["status"], "open");
    let server = Server::start(&[]);
    let warning = warned(&server, &lowered, "section_not_in_permitted_current");
    assert_eq!(warning["pointer"], "/sections/1");

    let transposed = with(json!({"name": "L", "phase_order": "bca"}));
    for (calculation, id) in OF_CURRENT {
        assert_eq!(check(calculation, &transposed, id)["status"], "pass");
    }
}

#[test]
fn lines_and_cables_doubt_their_stated_ratings_alike() {
    let server = Server::start(&[]);
    let four_cores = json!({"/designation": "NYY 4x16", "/voltage": "400 V"});
    for document in [
        zebra(json!({"/circuits/0/emergency_rating": 2000})),
        changed(&cable(four_cores), json!({"/emergency_rating": 2000})),
    ] {
        warned(&server, &document, "emergency_rating_not_checked");
    }
    let emergency = json!({"max_temperature": 90, "duration": "10 min"});
    for changes in [
        json!({"/circuits/0/rating": 1500}),
        json!({"/circuits/0/emergency_rating": 2000, "/thermal/emergency": emergency}),
    ] {
        let warning = warned(&server, &zebra(changes), "rating_above_permitted_current");
        assert_eq!(warning["code"], "limit_exceeded");
    }
}

#[test]
fn a_stated_temperature_above_the_limit_fails() {
    let hot = json!({"/circuits/0/conductor/temperature": 85});
    for (calculation, document) in [
        (Rating, zebra(hot.clone())),
        (Sag, changed(&zebra(hot), json!({"/weather": null}))),
        (Rating, cable(json!({"/conductor": {"temperature": 85}}))),
    ] {
        let temperature = check(calculation, &document, "conductor_temperature");
        assert_eq!(temperature["status"], "fail");
        close(&temperature["value"], 85.0, 1e-9);
    }
}

#[test]
fn the_coldest_air_is_a_state_for_the_tension() {
    let tight = zebra(json!({"/circuits/0/stringing/tension": "65 kN"}));
    let [in_weather, as_condition] = [
        json!({"/weather/air_temperature": [-35, 35]}),
        json!({"/conditions": [{"temperature": -35}]}),
    ]
    .map(|changes| check(Sag, &changed(&tight, changes), "tension"));
    assert_eq!(in_weather["status"], "fail");
    assert_eq!(in_weather["value"], as_condition["value"]);
}

#[test]
fn the_load_of_two_cores_is_single_phase() {
    let judged = |changes: Value| check(Rating, &cable(changes), "conductor_temperature");
    let expected = real(&judged(json!({"/current": 30e3 / 230.0}))["value"]);
    for voltage in [230.0, 230.0 * 3f64.sqrt()] {
        let found = judged(json!({"/load": {"power": "30 kW"}, "/voltage": voltage}));
        assert_eq!(found["status"], "fail");
        close(&found["value"], expected, 1e-4);
    }
}

#[test]
fn a_load_that_no_wire_could_carry_still_leaves_the_line_its_constants() {
    let overloaded = zebra(json!({"/load": {"power": "1500 MW"}}));
    let response = calculate(Calculation::Line, &overloaded);
    let unloaded = calculate(Calculation::Line, &zebra(json!({})));
    assert_eq!(response["impedance"], unloaded["impedance"]);
    assert_eq!(response["warnings"][0]["id"], "load_destroys_wires");
}

fn has_warning(calculation: Calculation, document: &Value, id: &str) -> bool {
    let response = calculate(calculation, document);
    let mut warnings = items(&response["warnings"]).iter();
    warnings.any(|warning| warning["id"] == id)
}

#[test]
fn the_sag_study_objects_to_a_rating_that_is_not_permitted() {
    let id = "rating_above_permitted_current";
    assert!(!has_warning(
        Sag,
        &zebra(json!({"/circuits/0/rating": 600})),
        id
    ));
    assert!(has_warning(
        Sag,
        &zebra(json!({"/circuits/0/rating": 1200})),
        id
    ));
    let in_emergency = json!({
        "/circuits/0/emergency_rating": 3000,
        "/thermal/emergency": {"max_temperature": 90, "duration": "15 min"},
    });
    assert!(has_warning(Sag, &zebra(in_emergency), id));
}

#[test]
fn a_pass_does_not_rest_on_the_default_surface() {
    let cool = zebra(json!({
        "/circuits/0/stringing": null, "/circuits/0/current": 370, "/thermal/max_temperature": 50,
    }));
    let with = |value: f64| {
        let surface = json!({"catalogue": "Zebra", "emissivity": value, "absorptivity": value});
        changed(&cool, json!({"/circuits/0/conductor": surface}))
    };
    let status = |line: &Value| check(Rating, line, "conductor_temperature")["status"].clone();
    assert_eq!(status(&with(0.5)), "pass");
    assert_eq!(status(&with(0.9)), "fail");
    assert_eq!(status(&cool), "open");
    assert!(has_warning(Rating, &cool, "surface_not_stated"));
    assert!(!has_warning(
        Rating,
        &zebra(json!({})),
        "surface_not_stated"
    ));
}

#[test]
fn only_the_usual_calm_goes_without_its_angle() {
    let is_doubted = |speed: &str| {
        let line = zebra(json!({"/weather/wind_speed": speed}));
        has_warning(Rating, &line, "no_wind_angle")
    };
    assert!(!is_doubted("2 ft/s"));
    assert!(is_doubted("1 m/s"));
}

#[test]
fn a_load_that_would_destroy_the_wires_is_answered_and_passes_nothing() {
    let line = zebra(json!({"/load": {"power": "2000 MW"}}));
    for calculation in [Rating, Sag] {
        assert!(has_warning(calculation, &line, "load_destroys_wires"));
        for id in ["conductor_temperature", "ground_clearance"] {
            assert_eq!(check(calculation, &line, id)["status"], "open");
        }
    }
}

#[test]
fn a_rating_is_held_against_the_clearance_without_a_thermal_limit() {
    let line = zebra(json!({"/thermal": null, "/circuits/0/rating": 2500}));
    for calculation in [Rating, Sag] {
        assert!(has_warning(
            calculation,
            &line,
            "rating_above_permitted_current"
        ));
    }
}

#[test]
fn a_thermal_limit_does_not_bound_a_load_in_doubtful_weather() {
    for changes in [
        json!({"/weather/wind_speed": 2}),
        json!({"/weather/irradiance": null}),
    ] {
        let line = zebra(changes);
        assert_eq!(check(Sag, &line, "ground_clearance")["status"], "open");
        assert_eq!(check(Fields, &line, "exposure_electric")["status"], "open");
    }
}

#[test]
fn a_pass_allows_for_a_surface_that_absorbs_more_than_it_emits() {
    let status = |mut surface: Value| {
        surface["catalogue"] = "Zebra".into();
        let line = zebra(json!({
            "/circuits/0/stringing": null, "/circuits/0/current": 840,
            "/circuits/0/conductor": surface, "/circuits/0/bundle": null,
            "/weather": {"air_temperature": 25, "wind_speed": 0.6, "irradiance": 1000},
            "/thermal/max_temperature": 70,
        }));
        check(Rating, &line, "conductor_temperature")["status"].clone()
    };
    for equal in [0.2, 0.5, 0.9] {
        assert_eq!(
            status(json!({"emissivity": equal, "absorptivity": equal})),
            "pass"
        );
    }
    assert_eq!(
        status(json!({"emissivity": 0.5, "absorptivity": 0.7})),
        "fail"
    );
    assert_eq!(status(json!({"emissivity": 0.5})), "open");
    assert_eq!(status(json!({})), "open");
}
