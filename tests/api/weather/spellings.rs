//! One table, as different people and programs write it.

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::{file, ids, import, refused};
use crate::harness::*;

#[test]
fn dates_are_read_in_any_usual_spelling_and_in_several_columns() {
    let server = Server::start(&[]);
    let expected = json!(["2026-07-01T23:00", "2026-07-02T00:00"]);
    for [titles, first, second] in [
        ["Timestamp", "01/07/2026 23:00", "02/07/2026 00:00"],
        ["Timestamp", "7/1/26 11:00 PM", "7/2/26 12:00 AM"],
        ["Datum;Uhrzeit", "01.07.2026;23:00", "01.07.2026;24:00"],
        ["time", "1 Jul 2026 23:00", "2-Jul-26"],
        ["time", "46204,958333", "46205"],
        [
            "date;hour",
            "2026-07-01 00:00:00;23",
            "2026-07-02 00:00:00;0",
        ],
        ["date;time", "20260701;2300", "20260702;0000"],
        ["YEAR;MO;DY;HR", "2026;7;1;23", "2026;7;2;0"],
        ["Year;DOY;Hour;Minute", "2026;182;23;0", "2026;183;0;0"],
    ] {
        let table = format!("{titles};temp;wind\n{first};20,5;1\n{second};21;1\nMean;20,75;1\n");
        let weather = &import(&server, &*table)["weather"];
        assert_eq!(weather["time"], expected, "{table}");
        assert_eq!(weather["air_temperature"], json!([20.5, 21.0]), "{table}");
    }
}

#[test]
fn an_order_of_day_and_month_that_the_file_does_not_settle_is_refused() {
    let server = Server::start(&[]);
    let table = |title: &str, second: &str| format!("{title},temp\n01/07/2026,20\n{second},21\n");
    assert!(refused(&server, table("Date", "02/07/2026")).contains("(DD/MM/YYYY)"));
    for (title, second, first_day) in [
        ("Date (DD/MM/YYYY)", "02/07/2026", "2026-07-01T00:00"),
        ("Date (MM/DD/YYYY)", "02/07/2026", "2026-01-07T00:00"),
        ("Date", "13/07/2026", "2026-07-01T00:00"),
        ("Date", "01/13/2026", "2026-01-07T00:00"),
    ] {
        assert_eq!(
            import(&server, table(title, second))["weather"]["time"][0],
            first_day
        );
    }
}

#[test]
fn the_order_of_rows_and_columns_changes_nothing() {
    let server = Server::start(&[]);
    let example = read("examples/weather.csv");
    let expected = import(&server, &*example)["weather"].clone();
    let table: Vec<Vec<&str>> = example
        .lines()
        .map(|row| row.split(',').collect())
        .collect();
    let rows = Just(Vec::from_iter(1..table.len())).prop_shuffle();
    let columns = Just(Vec::from_iter(0..table[0].len())).prop_shuffle();
    let outcome = TestRunner::new(seeded(20)).run(&(rows, columns), |(rows, columns)| {
        let line = |row: usize| {
            let cells: Vec<&str> = columns.iter().map(|&column| table[row][column]).collect();
            cells.join("\t") + "\r\n"
        };
        let shuffled: String = [0].into_iter().chain(rows).map(line).collect();
        let weather = changed(
            &import(&server, shuffled)["weather"],
            json!({"/file": null}),
        );
        prop_assert_eq!(&weather, &expected);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn any_damaged_file_gives_lists_of_one_length_or_a_refusal() {
    let server = Server::start(&[]);
    let names = [
        "open-meteo.csv",
        "nsrdb.csv",
        "tmy3.csv",
        "typical.epw",
        "pvgis.csv",
    ];
    let byte = prop::sample::select(b" \n,;:/.-+019TZ(\"\xe9".to_vec());
    let damage = prop::collection::vec((any::<prop::sample::Index>(), byte), 1..6);
    let cases = (prop::sample::select(names.to_vec()), damage);
    let outcome = TestRunner::new(seeded(300)).run(&cases, |(name, damage)| {
        let mut bytes = file(name);
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        let response = server.post("/import/weather", bytes);
        prop_assert!([200, 400, 422].contains(&response.status().as_u16()));
        let answer = body(response);
        for (_, values) in answer["weather"].as_object().into_iter().flatten() {
            prop_assert!(
                values
                    .as_array()
                    .is_none_or(|list| answer["steps"] == list.len())
            );
        }
        Ok(())
    });
    outcome.unwrap();
}

fn first_of(answer: &Value, field: &str) -> f64 {
    answer["weather"][field][0].as_f64().unwrap()
}

#[test]
fn a_unit_apart_from_its_title_is_applied_or_warned_of() {
    let server = Server::start(&[]);
    let table = "Temp,Wind speed,Load\n95,18,2.2\n";
    for above in [
        "°F,km/h,kA",
        "Air in °F; wind (km/h)\nLoad in kA of a line rated 2000 A",
    ] {
        let answer = import(&server, format!("{above}\n{table}"));
        near(first_of(&answer, "air_temperature"), 35.0, 1e-9);
        near(first_of(&answer, "wind_speed"), 5.0, 1e-9);
        near(first_of(&answer, "current"), 2200.0, 1e-9);
    }
    let table = "Temp (°C),Wind speed\n30,3\n";
    for file in [
        format!("{table}All winds in km/h\n"),
        format!("Gusts in km/h\n{table}"),
        "Dew point in °F\nTemp,Wind (m/s)\n30,3\n".into(),
    ] {
        let answer = import(&server, file);
        assert_eq!(ids(&answer), ["unit_not_applied"]);
        assert_eq!(first_of(&answer, "air_temperature"), 30.0);
        assert_eq!(first_of(&answer, "wind_speed"), 3.0);
    }
}

#[test]
fn the_letter_o_is_east_or_west_as_the_file_shows() {
    let server = Server::start(&[]);
    let file =
        |title: &str, other: &str| format!("Temp (°C);Wind (m/s);{title}\n30;2;SO\n30;2;{other}\n");
    for (title, other, bearing) in [
        ("Direction du vent", "N", 225.0),
        ("Windrichtung", "N", 135.0),
        ("Wind direction", "NE", 225.0),
        ("Wind direction", "NW", 135.0),
    ] {
        let answer = import(&server, file(title, other));
        assert_eq!(first_of(&answer, "wind_direction_deg"), bearing, "{title}");
    }
    let answer = import(&server, file("Wind direction", "N"));
    assert_eq!(ids(&answer), ["compass_in_doubt"]);
}

#[test]
fn dates_that_a_spreadsheet_half_converted_are_warned_of() {
    let file = "Time,Temp (°C),Wind (m/s)\n2026-12-07 12:00,30,1\n13/07/2026 12:00,30,1\n";
    let answer = import(&Server::start(&[]), file);
    assert!(ids(&answer).contains(&"dates_half_converted"));
}

#[test]
fn a_note_says_that_an_hour_ends_as_its_title_would() {
    let file = "Time (hour ending),Temp (°C),Wind (m/s)\n2026-07-01 12:00,30,1\n";
    let answer = import(&Server::start(&[]), file);
    assert_eq!(answer["weather"]["time"][0], "2026-07-01T11:00");
}

#[test]
fn a_sheet_of_weather_can_be_chosen() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, air) in [("July", 30.0), ("August", 35.0)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["Temp (°C)", "Wind (m/s)"]).unwrap();
        sheet.write_row(1, 0, [air, 1.0]).unwrap();
    }
    let file = book.save_to_buffer().unwrap();
    let answer = body(Server::start(&[]).post("/import/weather?sheet=August", file));
    assert_eq!(first_of(&answer, "air_temperature"), 35.0);
    assert_eq!(answer["warnings"], json!([]));
}
