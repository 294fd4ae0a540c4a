//! A table gives the result of a clean one, or a message that names the cause.

use super::*;

const AT_50_HZ: &[&str] = &["--set", "frequency=50"];
const BARE: &str = "Name,Conductor,xa,ha,xb,hb,xc,hc";
const ROW: &str = "L,Zebra,-10,59,0,59,10,59";
const CABLE: &str = "NA2XS2Y 1x240 RM/25 12/20 kV";

fn warnings(file: &str, row: usize) -> String {
    text(cell(&tabled(file, AT_50_HZ), row, "warnings")).into()
}

fn warnings_of_export(file: &str) -> String {
    let output = command(
        &[&["export", "pandapower"], AT_50_HZ].concat(),
        file.as_bytes(),
    );
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

fn header_in(unit: &str) -> String {
    let titles = ["xa", "ha", "xb", "hb", "xc", "hc"].map(|name| format!("{name} ({unit})"));
    format!("Name,Conductor,{}", titles.join(","))
}

#[test]
fn the_laying_of_a_cable_is_read_under_a_planners_titles() {
    let list = |titles: &str| format!("Cable;{titles}\n{CABLE};flat;200;single point\n");
    let clean = tabled(list("formation;cable_spacing (mm);bonding"), AT_50_HZ);
    let planners = tabled(list("Laying;Spacing (mm);Earthing"), AT_50_HZ);
    assert_eq!(planners["rows"], clean["rows"]);
}

#[test]
fn a_column_that_may_change_a_cable_is_warned_of() {
    for (title, value, advice) in [
        ("Screens", "single point", "if it is bonding"),
        ("Earthing", "one end only", "if it is bonding"),
        ("Installation", "in air", "if it is formation"),
        ("Clear spacing (mm)", "70", "if it is cable_spacing"),
        ("Soil thermal resistivity (K.m/W)", "2.5", "may be too high"),
        ("Soil temperature (°C)", "35", "may be too high"),
    ] {
        let list = format!("Cable;{title}\n{CABLE};{value}\n");
        assert!(warnings(&list, 0).contains(advice), "{title}");
        assert!(warnings_of_export(&list).contains(advice), "{title}");
    }
}

#[test]
fn an_export_names_the_columns_that_it_does_not_read() {
    let warnings = warnings_of_export(&format!("{BARE},Owner\n{ROW},us\n"));
    assert!(warnings.contains("not read: \"Owner\""), "{warnings}");
}

#[test]
fn bare_lengths_are_warned_of_wherever_feet_are_stated() {
    for file in [
        format!("{BARE},Units\n{ROW},ft\n"),
        format!("{BARE},System of units\n{ROW},Imperial\n"),
        format!("{BARE},Remarks\n{ROW},heights in feet\n"),
        format!("{BARE}\n{ROW}\nAll dimensions in feet\n"),
        format!("{BARE}\n{ROW}\nNote:,dimensions in feet\n"),
        format!("Cable,Depth,Units\n{CABLE},3,ft\n"),
    ] {
        assert!(warnings(&file, 0).contains("feet"), "{file}");
        assert!(warnings_of_export(&file).contains("feet"), "{file}");
    }
    assert_eq!(
        warnings(&format!("{BARE},Units\n{ROW},m\n{ROW},ft\n"), 0),
        ""
    );
    let headed = format!("{}\n{ROW}\nOld lines (ft)\n{ROW}\n", header_in("m"));
    assert_eq!(warnings(&headed, 0), "");
    assert!(warnings(&headed, 2).contains("row 3 names another unit"));
}

#[test]
fn rows_under_another_header_are_refused() {
    let first = header_in("m");
    let last_error = |second: &str| {
        let table = tabled(format!("{first}\n{ROW}\n{second}\n{ROW}\n"), AT_50_HZ);
        assert_eq!(cell(&table, 0, "error"), "");
        text(cell(&table, 2, "error")).to_string()
    };
    for second in [
        &header_in("ft"),
        ",,ft,ft,ft,ft,ft,ft",
        "Name,Conductor,xc (m),hc (m),xb (m),hb (m),xa (m),ha (m)",
    ] {
        assert!(
            last_error(second).contains("row 3 starts another table"),
            "{second}"
        );
    }
    for harmless in [&first, BARE, ",,m,m,m,m,m,m", "M,Zebra,?,?,tbd,tbd,,"] {
        assert_eq!(last_error(harmless), "", "{harmless}");
    }
}

#[test]
fn a_title_with_a_unit_of_the_wrong_kind_is_refused() {
    for title in ["Sag (%)", "Sag %", "Sag in %", "Durchhang [‰]", "Sag (°)"] {
        let refusal = refused(format!("{BARE},{title}\n{ROW},3\n"), AT_50_HZ);
        assert!(
            refusal.contains("cannot have the unit"),
            "{title}: {refusal}"
        );
    }
    let mapped = [AT_50_HZ, &["--column", "Dip=sag"]].concat();
    let refusal = refused(format!("{BARE},Dip (%)\n{ROW},3\n"), &mapped);
    assert!(refusal.contains("cannot have the unit"), "{refusal}");
}

#[test]
fn a_bare_length_is_doubted_beside_another_unit() {
    let metric = header_in("m");
    for file in [
        format!("All dimensions in feet\n{BARE},Length\n{ROW},5280\n"),
        format!("{metric},Length,Units\n{ROW},5280,ft\n"),
        format!("{metric},Length,Units\n{ROW},600,mi\n"),
    ] {
        assert!(warnings(&file, 0).contains("it has no unit"), "{file}");
    }
    let in_metres = format!("{metric},Length,Units\n{ROW},5280,m\n");
    assert_eq!(warnings(&in_metres, 0), "");
}

#[test]
fn a_temperature_takes_the_unit_above_it() {
    let resistance = |above: &str, value: f64| {
        let file = format!("{above}\n{},Temperature\n{ROW},{value}\n", header_in("m"));
        cell(&tabled(file, AT_50_HZ), 0, "r1 [ohm/km]")
            .as_f64()
            .unwrap()
    };
    for above in ["Temperatures in °F", ",,,,,,,,°F"] {
        near(resistance(above, 167.0), resistance("Types", 75.0), 1e-12);
    }
}

#[test]
fn what_would_be_lost_without_a_word_is_named() {
    let header = header_in("m");
    let ditto = format!("{header},Remarks\n{ROW},\"\n{ROW},\"\n");
    assert!(warnings(&ditto, 0).contains("a quote in line 2"));
    let resistance = format!("{header},Rac at 75°C (Ω/km)\n{ROW},0.0869\n");
    assert!(warnings(&resistance, 0).contains("looks like an input"));
    for title in ["Temp soil (°C)", "Systems in trench", "Parallel cables"] {
        let cables = format!("Cable;{title}\n{CABLE};4\n");
        assert!(warnings(&cables, 0).contains("may be too high"), "{title}");
    }
}

#[test]
fn a_refusal_names_what_the_file_is() {
    for (name, file, cause) in [
        ("table", &b"\x1f\x8b\x08\0conductor"[..], "gzip"),
        ("line", b"\x1f\x8b\x08\0", "gzip"),
        ("line", b"// Ours\n{\"conductors\": {}}", "comment"),
        ("line", b"--boundary\r\n", "form"),
    ] {
        let message = String::from_utf8(command(&[name], file).stderr).unwrap();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_phase_that_a_misread_comma_moves_far_away_is_warned_of() {
    let file = format!("{BARE}\nL,Zebra,-1.5,12,0,12,\"1,500\",12\n");
    assert!(warnings(&file, 0).contains("m apart; check the unit"));
}

#[test]
fn no_separator_frees_a_formula_in_a_line_that_is_passed_on() {
    for separator in [",", ";", "\t", "|"] {
        for remark in ["=1+1", "x,=1+1", "x;=1+1", "x\t=1+1", "-1+1", "x, =1+1"] {
            if remark.contains(separator) {
                continue;
            }
            let table = format!("{BARE},Remarks\n{ROW},").replace(',', separator) + remark;
            let output = command(&[&["table"], AT_50_HZ].concat(), table.as_bytes());
            let answer = String::from_utf8(output.stdout).unwrap();
            let mut cells = answer.split([',', ';', '\t', '|']);
            let cell = cells.find(|cell| cell.contains("1+1")).unwrap();
            assert!(cell.starts_with('\''), "{remark:?} beside {separator:?}");
        }
    }
}
