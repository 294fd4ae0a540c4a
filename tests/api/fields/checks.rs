//! The verdicts on exposure and corona.

use ohmline::Calculation::{Fields, Sag};
use serde_json::{Value, json};

use crate::harness::*;

fn checks(document: &Value, id: &str) -> Vec<Value> {
    let response = calculate(Fields, document);
    items(&response["checks"])
        .iter()
        .filter(|check| check["id"] == id)
        .cloned()
        .collect()
}

fn strung(changes: Value) -> Value {
    let own_limits =
        json!({"/limits": {"guidelines": [], "electric": "20 kV/m", "magnetic": "500 uT"}});
    changed(&changed(&example("sag-400kv"), own_limits), changes)
}

#[test]
fn what_is_left_out_passes_no_exposure() {
    assert_eq!(
        checks(&strung(json!({})), "exposure_magnetic")[0]["status"],
        "pass"
    );
    for (changes, pointer) in [
        (json!({"/circuits/0/stringing": null}), "/circuits/0/sag"),
        (json!({"/circuits/0/current": null}), "/circuits/0/current"),
    ] {
        let magnetic = &checks(&strung(changes), "exposure_magnetic")[0];
        assert_eq!(magnetic["status"], "open");
        assert_eq!(magnetic["pointer"], pointer);
    }
}

#[test]
fn a_usual_creep_opens_a_narrow_margin() {
    let with_creep = |creep: Value, limit: f64| {
        let line = strung(json!({"/circuits/0/stringing/creep": creep, "/limits/electric": limit}));
        checks(&line, "exposure_electric").remove(0)
    };
    let fresh = 1e3 * real(&with_creep(json!(0), 2e4)["value"]);
    let unknown = with_creep(Value::Null, 1.01 * fresh);
    assert_eq!(unknown["status"], "open");
    close(
        &unknown["value"],
        real(&with_creep(json!("0.05 %"), 2e4)["value"]),
        1e-9,
    );
    assert_eq!(with_creep(Value::Null, 0.99 * fresh)["status"], "fail");
}

#[test]
fn a_point_above_the_wires_is_judged_with_them_at_their_highest() {
    let line = strung(
        json!({"/conditions": [{"temperature": -20}], "/field_points": [{"x": 10, "height": 22}]}),
    );
    let sag = |line: &Value| real(&calculate(Sag, line)["circuits"][0]["conditions"][0]["sag"]);
    let before_creep = sag(&changed(&line, json!({"/circuits/0/stringing/creep": 0})));
    let stated = json!({
        "/circuits/0/stringing": null,
        "/circuits/0/sag": before_creep,
        "/span_point": "midspan",
    });
    let cold = calculate(Fields, &changed(&line, stated));
    let at_points = &checks(&line, "exposure_electric")[1];
    close(
        &at_points["value"],
        series(&cold["field_points"]["electric"])[0],
        1e-9,
    );
}

#[test]
fn the_weathers_elevation_thins_the_air_for_corona() {
    // The standard atmosphere has 0.69 of its pressure at 3,000 m.
    let onset = |changes: Value| real(&checks(&strung(changes), "corona")[0]["limit"]);
    near(
        onset(json!({"/weather/elevation": 3000})),
        onset(json!({"/corona/air_density": 0.692})),
        3e-3,
    );
    assert_eq!(
        checks(&strung(json!({"/weather/elevation": 3000})), "corona")[0]["status"],
        "fail"
    );
}

/// A double circuit whose fields cancel far from it.
fn cancelling(changes: Value) -> Value {
    let side = |x: f64, heights: [f64; 3]| {
        let places = heights.map(|height| (x, height));
        let live = json!({
            "/name": null, "/voltage": "132 kV", "/current": 800, "/sag": 0, "/conductor": "Zebra",
        });
        changed(&circuit(&places)["circuits"][0], live)
    };
    let circuits = [
        side(-3.0, [19.0, 15.0, 11.0]),
        side(3.0, [11.0, 15.0, 19.0]),
    ];
    changed(&json!({"frequency": 50, "circuits": circuits}), changes)
}

#[test]
fn no_pass_rests_on_the_cancelling_of_two_circuits() {
    let angle = "/circuits/1/current_angle_deg";
    let at_house = |limit: &str, changes: Value| {
        let house =
            json!({"/field_points": [{"x": 60, "height": 2}], "/limits": {"magnetic": limit}});
        let all = checks(&changed(&cancelling(house), changes), "exposure_magnetic");
        let mut of_points = all.into_iter();
        of_points
            .find(|check| check["subject"] == "the listed points")
            .unwrap()
    };
    // At 60 m one circuit gives √3·200 nT·m/A·800 A·4 m/r², or 0.26 to 0.33 µT. Two give a fifth
    // of that, or twice as much with opposite flows.
    assert_eq!(at_house("1 uT", json!({}))["status"], "pass");
    let first_angle = "/circuits/0/current_angle_deg";
    let both = json!({first_angle: 0, angle: 0});
    assert_eq!(at_house("0.45 uT", both.clone())["status"], "pass");
    assert_eq!(
        at_house("0.45 uT", json!({angle: 0}))["pointer"],
        first_angle
    );
    assert_eq!(at_house("0.45 uT", json!({angle: 180}))["status"], "fail");
    assert_eq!(at_house("0.45 uT", json!({}))["pointer"], angle);
    let alone = at_house("0.2 uT", both);
    assert_eq!([&alone["status"], &alone["pointer"]], ["open", "/circuits"]);
}

#[test]
fn no_pass_rests_on_a_dead_circuit_being_earthed() {
    let wire = |phase: &str, x: f64, height: f64| json!({"phase": phase, "x": x, "height": height});
    // The lower circuit screens the ground while it is live or earthed, but not while it floats.
    let line = json!({"frequency": 50, "circuits": [
        {
            "voltage": "400 kV", "conductor": "Zebra", "sag": 6,
            "bundle": {"count": 4, "spacing": 0.45},
            "phases": [wire("a", 0.0, 17.5), wire("b", 0.0, 22.5), wire("c", 0.0, 27.5)],
        },
        {
            "voltage": "110 kV", "conductor": "Zebra", "sag": 6,
            "phases": [wire("c", 4.0, 12.5), wire("b", 8.0, 12.5), wire("a", 12.0, 12.5)],
        },
    ]});
    let electric = |changes| checks(&changed(&line, changes), "exposure_electric").remove(0);
    let with_dead = |state: &str| electric(json!({"/circuits/1/state": state}));
    assert_eq!(with_dead("grounded")["status"], "pass");
    assert_eq!(with_dead("floating")["status"], "fail");
    let both_live = electric(json!({}));
    assert_eq!(both_live["status"], "open");
    assert!(text(&both_live["detail"]).contains("not earthed"));
}
