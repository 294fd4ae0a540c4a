//! What a document states or leaves out must not pass unseen.

use ohmline::Calculation::{EarthFault, EarthingStudy, InducedVoltage};
use serde_json::{Value, json};

use super::check;
use super::checks::{safe_pipe, warning_ids};
use crate::harness::*;

const TOUCH: &str = "conductor_touch_voltage";

/// A short double circuit with one side dead, and no towers.
fn work_site(changes: Value) -> Value {
    let earthing = |at: f64| json!({"conductors": ["L2"], "at": at, "resistance": 10});
    let short = json!({
        "/length": 6000, "/earthing": [earthing(0.0), earthing(3000.0), earthing(6000.0)],
        "/towers": null, "/stations": null, "/fault": null, "/limits": null,
    });
    changed(&changed(&example("earth-fault-work-site"), short), changes)
}

fn has_warning(response: &Value, id: &str) -> bool {
    warning_ids(response).contains(&id)
}

#[test]
fn leaving_out_the_towers_does_not_flatter() {
    let touch = |changes| check(&calculate(EarthingStudy, &work_site(changes)), TOUCH).clone();
    let with_towers = touch(json!({
        "/circuits/0/current": 1500, "/towers": {"span": 400, "footing_resistance": 12},
        "/stations": {"start": {"resistance": 0.4}, "end": {"resistance": 0.8}},
    }));
    assert_eq!(with_towers["status"], "fail");
    let without = touch(json!({"/circuits/0/current": 1500}));
    assert_eq!(
        [&without["status"], &without["pointer"]],
        ["open", "/towers"]
    );
    assert_eq!(touch(json!({"/circuits/0/current": 300}))["status"], "pass");
}

#[test]
fn a_fence_at_midspan_does_not_pass_at_the_mean_height() {
    let mut line = changed(
        &safe_pipe(),
        json!({
            "/length": 250, "/towers": null, "/stations": null, "/fault": null, "/pipelines": null,
            "/span_point": "midspan",
            "/earthing": [{"conductors": ["fence"], "at": 0, "resistance": 1000, "current_limit": 1}],
        }),
    );
    line["circuits"].as_array_mut().unwrap().push(json!({
        "name": "fence", "state": "floating", "sag": 0,
        "conductor": {"diameter": "4 mm", "resistance_ac": "12 ohm/km"},
        "phases": [{"phase": "a", "x": 8, "height": 1.5}],
    }));
    let at_mean = calculate(EarthingStudy, &line);
    assert_eq!(check(&at_mean, "earthing_current")["status"], "open");
    assert!(has_warning(&at_mean, "not_at_midspan"));

    let lowered = calculate(
        EarthingStudy,
        &changed(&line, json!({"/model/sag_factor": 1})),
    );
    let current = check(&lowered, "earthing_current");
    assert_eq!(current["status"], "pass");
    let induced = calculate(InducedVoltage, &line);
    let expected = complex(&induced["victims"][0]["capacitive"]["total_earthing_current"]);
    close(&current["value"], expected.norm(), 0.02);
}

#[test]
fn a_scan_through_a_resistance_is_judged_as_solid_too() {
    let scan = |resistance: f64| {
        let changes =
            json!({"/length": 900, "/pipelines/0/x": 25, "/fault/resistance": resistance});
        calculate(EarthFault, &changed(&safe_pipe(), changes))
    };
    let solid = scan(0.0);
    let resistive = scan(100.0);
    let pipe = check(&resistive, "pipeline_touch_voltage");
    close(
        &pipe["value"],
        real(&check(&solid, "pipeline_touch_voltage")["value"]),
        1e-9,
    );
    assert!(text(&pipe["case"]).starts_with("solid fault"));
    // No more than 132 kV/√3 drives the fault that is shown.
    assert!(complex(&resistive["fault"]["current"]).norm() < 76.3e3 / 100.0);
}

#[test]
fn an_earthing_is_held_against_its_switch_and_its_own_limit() {
    let changes = json!({
        "/fault/at": "8 km", "/earthing/0/switch": {"short_time_current": "40 kA"},
        "/earthing/0/current_limit": 10,
    });
    let response = calculate(
        EarthFault,
        &changed(&example("earth-fault-work-site"), changes),
    );
    close(&check(&response, "switch_current")["limit"], 40e3, 1e-9);
    assert_eq!(check(&response, "earthing_current")["status"], "fail");
    assert_eq!(response["earthing"][0]["exceeds_current"], true);
}

#[test]
fn an_own_limit_above_the_standard_is_told() {
    let warns = |field: &str, time: Value| {
        let changes =
            json!({"/limits": {field: 650}, "/fault/clearing_time": time, "/fault/at": 0});
        let response = calculate(EarthFault, &changed(&safe_pipe(), changes));
        has_warning(&response, "limit_above_standard")
    };
    for field in ["touch_voltage", "fault_touch_voltage"] {
        assert!(warns(field, json!(3)));
        assert!(!warns(field, json!(0.1)));
        assert!(!warns(field, Value::Null));
    }
}

#[test]
fn a_higher_load_than_the_current_passes_nothing() {
    let with_load = |power: &str| {
        let changes = json!({"/load": {"power": power, "power_factor": 1}});
        calculate(EarthingStudy, &changed(&safe_pipe(), changes))
    };
    let heavy = with_load("300 MW");
    let pipe = check(&heavy, "pipeline_touch_voltage");
    assert_eq!(pipe["status"], "open");
    // 300 MW/(√3·132 kV).
    assert!(text(&pipe["detail"]).contains("1312"), "{pipe}");
    assert_eq!(with_load("50 MW")["warnings"], json!([]));
}

#[test]
fn a_study_of_no_dead_conductor_says_so() {
    let idle = work_site(json!({
        "/circuits/1/state": null, "/circuits/1/current": 0, "/earthing": [],
        "/towers": {"span": 400, "footing_resistance": 12},
    }));
    let response = calculate(EarthingStudy, &idle);
    let detail = text(&check(&response, "tower_touch_voltage")["detail"]);
    assert!(detail.contains("no dead conductor or pipeline was judged"));
    assert!(has_warning(&response, "idle_circuit_is_live"));
    let live = changed(&idle, json!({"/circuits/1/state": "energized"}));
    assert!(warnings(EarthingStudy, &live).is_empty());
}

#[test]
fn a_thin_ground_wire_may_melt() {
    let thin = json!({"diameter": "7 mm", "resistance_ac": "5 ohm/km", "heat_capacity": 110});
    let changes = json!({"/ground_wires/0/conductor": thin, "/fault/clearing_time": 1});
    let line = changed(&safe_pipe(), changes);
    let response = calculate(EarthFault, &line);
    let heating = check(&response, "ground_wire_heating");
    assert_eq!(heating["status"], "open");
    // C·Δθ/R, with the resistance at the mean temperature of 120 °C.
    close(&heating["limit"], 110.0 * 160.0 / (5e-3 * 1.4) / 1e6, 0.03);
    let summary = command(
        &["earth-fault", "-", "--summary"],
        line.to_string().as_bytes(),
    );
    assert!(
        String::from_utf8(summary.stdout)
            .unwrap()
            .contains("Highest ground-wire I²t")
    );
}

#[test]
fn induction_tells_what_it_leaves_out_and_assumes() {
    let induced = |changes| calculate(InducedVoltage, &work_site(changes));
    assert_eq!(induced(json!({}))["warnings"], json!([]));
    assert!(has_warning(
        &induced(json!({"/circuits/0/current": null})),
        "no_current"
    ));
    assert!(has_warning(
        &induced(json!({"/circuits/1/state": "grounded"})),
        "earthing_assumed"
    ));
}

#[test]
fn a_report_judges_every_limit_and_dead_conductor() {
    let verdict = |changes: Value| {
        let line = work_site(changes).to_string();
        let page = String::from_utf8(command(&["report", "-"], line.as_bytes()).stdout).unwrap();
        let (_, rest) = page.split_once("class=\"verdict ").unwrap();
        rest[..4].to_owned()
    };
    assert_eq!(verdict(json!({})), "pass");
    assert_eq!(verdict(json!({"/earthing": null})), "fail");
    assert_eq!(verdict(json!({"/limits": {"magnetic": "0.1 uT"}})), "fail");
    for changes in [
        json!({"/earthing": null, "/circuits/1/state": "grounded"}),
        json!({"/earthing": null, "/length": null}),
        json!({"/limits": {"fault_touch_voltage": 400}}),
        json!({"/limits": {"wire_clearance": 2}}),
        json!({"/thermal": {"max_temperature": 80}}),
    ] {
        assert_eq!(verdict(changes.clone()), "open", "{changes}");
    }
}

#[test]
fn a_person_at_a_pipe_stands_on_the_soil_that_is_stated_there() {
    let changes = json!({
        "/earth": {"resistivity": 2000}, "/pipelines/0/soil_resistivity": 30,
        "/fault/clearing_time": 0.1, "/limits": {"standard": "ieee_80_50kg"},
    });
    let response = calculate(EarthFault, &changed(&safe_pipe(), changes));
    let by_ieee_80 = (1000.0 + 1.5 * 30.0) * 0.116 / 0.1_f64.sqrt();
    close(&response["touch_voltage_limit"], by_ieee_80, 1e-9);
}

fn circuit_at(name: &str, places: &[(f64, f64)], more: Value) -> Value {
    let own = json!({"/name": name, "/conductor": "Zebra", "/sag": 0});
    changed(&changed(&circuit(places)["circuits"][0], own), more)
}

#[test]
fn dead_phases_are_held_against_each_other() {
    let live = json!({"/voltage": "220 kV", "/current": 800});
    let mut line = json!({
        "frequency": 50, "length": 1800, "earth": {"resistivity": 100}, "ground_wires": [],
        "circuits": [
            circuit_at("HV", &[(-7.0, 19.4), (0.0, 19.4), (7.0, 19.4)], live),
            circuit_at("MV", &[(-4.0, 12.6), (0.0, 12.6), (4.0, 12.6)], json!({"/state": "floating"})),
        ],
        "earthing": [{"conductors": ["MV"], "at": 0, "resistance": 1}],
    });
    let response = calculate(EarthingStudy, &line);
    assert_eq!(check(&response, TOUCH)["status"], "pass");
    let between = check(&response, "phase_to_phase_voltage");
    assert_eq!(between["status"], "open");
    // The flux through the loop of the outer phases: the outer live phases are √3·I apart, and
    // the middle one links none.
    let distance = |across: f64| across.hypot(19.4 - 12.6);
    let per_ampere = 100.0 * std::f64::consts::PI * 2e-7 * (distance(11.0) / distance(3.0)).ln();
    let kilovolts = per_ampere * 3_f64.sqrt() * 800.0 * 1.8;
    close(&between["value"], kilovolts, 0.01);

    let at_work = json!({"conductors": ["MV"], "at": 1800, "resistance": 1});
    line["earthing"].as_array_mut().unwrap().push(at_work);
    assert_eq!(items(&calculate(EarthingStudy, &line)["checks"]).len(), 1);
}

#[test]
fn a_pass_does_not_rest_on_an_unstated_direction_of_flow() {
    let live = || json!({"/voltage": "132 kV", "/current": 800});
    let line = json!({
        "frequency": 50, "length": 2500, "earth": {"resistivity": 100}, "ground_wires": [],
        "circuits": [
            circuit_at("L1", &[(-3.0, 21.3), (-3.0, 17.3), (-3.0, 13.3)], live()),
            circuit_at("L2", &[(3.0, 13.3), (3.0, 17.3), (3.0, 21.3)], live()),
            circuit_at("fence", &[(10.0, 1.5)], json!({"/state": "floating"})),
        ],
        "earthing": [{"conductors": ["fence"], "at": 0, "resistance": 10}],
    });
    let angle = "/circuits/1/current_angle_deg";
    let first_angle = "/circuits/0/current_angle_deg";
    let touch = |changes| check(&calculate(EarthingStudy, &changed(&line, changes)), TOUCH).clone();
    assert_eq!(touch(json!({first_angle: 0, angle: 0}))["status"], "pass");
    assert_eq!(touch(json!({angle: 180}))["status"], "fail");
    for (changes, missing) in [
        (json!({}), angle),
        (json!({first_angle: 0}), angle),
        (json!({angle: 0}), first_angle),
    ] {
        let unstated = touch(changes);
        assert_eq!(
            [&unstated["status"], &unstated["pointer"]],
            ["open", missing]
        );
    }
}

#[test]
fn no_pass_rests_on_several_circuits_staying_in_service() {
    let live =
        |angle: f64| json!({"/voltage": "132 kV", "/current": 800, "/current_angle_deg": angle});
    let column = |x: f64| [(x, 21.0), (x, 17.0), (x, 13.0)];
    // Two circuits cancel the other two, so a pair alone induces twice what one outage leaves.
    let line = json!({
        "frequency": 50, "length": 2500, "earth": {"resistivity": 100}, "ground_wires": [],
        "circuits": [
            circuit_at("L1", &column(-0.6), live(120.0)),
            circuit_at("L2", &column(-0.3), live(120.0)),
            circuit_at("L3", &column(0.0), live(-60.0)),
            circuit_at("L4", &column(0.3), live(-60.0)),
            circuit_at("fence", &[(10.0, 1.5)], json!({"/state": "floating"})),
        ],
        "earthing": [{"conductors": ["fence"], "at": 0, "resistance": 10}],
    });
    let touch = |changes| check(&calculate(EarthingStudy, &changed(&line, changes)), TOUCH).clone();
    let with_one_out = 1e3 * real(&touch(json!({}))["value"]);
    let limited = |factor: f64| touch(json!({"/limits": {"touch_voltage": factor * with_one_out}}));
    assert_eq!(limited(0.9)["status"], "fail");
    assert!(text(&limited(1.1)["detail"]).contains("L1 and L2 switched off"));
    assert_eq!(limited(1.1)["status"], "open");
}
