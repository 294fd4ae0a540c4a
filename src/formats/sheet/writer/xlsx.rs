//! Writes a workbook row by row, so that only its compressed form is held: ECMA-376, part 1, 18.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::findings::problem::{Code, Problem};
use crate::formats::sheet::cell::Cell;
use crate::formats::sheet::meter::Meter;
use crate::formats::text::escape_xml;
use crate::output::json::decimal;

/// Excel's limits.
const MAX_ROWS: usize = 1 << 20;
const MAX_CHARACTERS: usize = 32_767;
const MAX_FORMATS: usize = 200;
/// Lower numbers are those of the built-in formats.
const FIRST_OWN_FORMAT: usize = 164;
/// Style 0 is plain, and those of the number formats follow this one.
const BOLD: usize = 1;
/// So much XML is compressed at a time.
const BATCH_BYTES: usize = 1 << 16;
const NANOSECONDS_PER_BYTE: usize = 12;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPES: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

pub struct Workbook {
    archive: ZipWriter<Cursor<Vec<u8>>>,
    /// XML of the current sheet that is not yet compressed.
    pending: Vec<u8>,
    /// The size of the archive for which memory is held.
    held_bytes: usize,
    sheet_names: Vec<&'static str>,
    /// Of the current sheet.
    row_count: usize,
    /// The style of each number format, by its code.
    styles: BTreeMap<String, usize>,
}

fn unwritable(cause: impl Display) -> Problem {
    let detail = format!("the table does not fit in a workbook: {cause}; ask for CSV");
    Problem::new("", Code::TooMany, detail)
}

/// A, …, Z, AA, and so on.
fn write_column_name(column: usize, out: &mut Vec<u8>) {
    if column >= 26 {
        write_column_name(column / 26 - 1, out);
    }
    out.push(b'A' + (column % 26) as u8);
}

/// Characters that XML cannot hold are written as `_x000D_`, so a text's own `_x` is too.
fn write_text(text: &str, out: &mut Vec<u8>) {
    for (at, letter) in text.char_indices() {
        let is_special = match letter {
            '\n' | '\t' => false,
            '_' => text[at..].starts_with("_x") && text.as_bytes().get(at + 6) == Some(&b'_'),
            _ => letter < ' ' || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        };
        match letter {
            _ if is_special => out.extend(format!("_x{:04X}_", u32::from(letter)).bytes()),
            '&' => out.extend(b"&amp;"),
            '<' => out.extend(b"&lt;"),
            '>' => out.extend(b"&gt;"),
            _ => out.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}

impl Workbook {
    pub fn new() -> Self {
        Self {
            archive: ZipWriter::new(Cursor::new(Vec::new())),
            pending: Vec::new(),
            held_bytes: 0,
            sheet_names: Vec::new(),
            row_count: 0,
            styles: BTreeMap::new(),
        }
    }

    fn push(&mut self, xml: &str) {
        self.pending.extend_from_slice(xml.as_bytes());
    }

    fn compress(&mut self, meter: &Meter) -> Result<(), Problem> {
        meter.spend(NANOSECONDS_PER_BYTE * self.pending.len())?;
        self.archive.write_all(&self.pending).map_err(unwritable)?;
        self.pending.clear();
        let size = self
            .archive
            .get_ref()
            .map_or(0, |cursor| cursor.get_ref().len());
        // A list that grows is held twice while it is copied.
        meter.hold(2 * size.saturating_sub(self.held_bytes))?;
        self.held_bytes = self.held_bytes.max(size);
        Ok(())
    }

    fn start_part(&mut self, path: &str, xml: &str, meter: &Meter) -> Result<(), Problem> {
        if !self.pending.is_empty() {
            self.compress(meter)?;
        }
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(2));
        self.archive.start_file(path, options).map_err(unwritable)?;
        self.push(DECLARATION);
        self.push(xml);
        Ok(())
    }

    fn end_sheet(&mut self) {
        if !self.sheet_names.is_empty() {
            self.push("</sheetData></worksheet>");
        }
    }

    /// Starts a sheet whose first row is bold and stays in view. Widths are in characters.
    pub fn start_sheet(
        &mut self,
        name: &'static str,
        widths: &[usize],
        meter: &Meter,
    ) -> Result<(), Problem> {
        self.end_sheet();
        self.sheet_names.push(name);
        self.row_count = 0;
        let mut xml = format!(
            "<worksheet xmlns=\"{MAIN}\"><sheetViews><sheetView workbookViewId=\"0\">\
             <pane ySplit=\"1\" topLeftCell=\"A2\" activePane=\"bottomLeft\" state=\"frozen\"/>\
             </sheetView></sheetViews><cols>"
        );
        for (column, width) in (1..).zip(widths) {
            xml += &format!(
                "<col min=\"{column}\" max=\"{column}\" width=\"{width}\" customWidth=\"1\"/>"
            );
        }
        xml += "</cols><sheetData>";
        let path = format!("xl/worksheets/sheet{}.xml", self.sheet_names.len());
        self.start_part(&path, &xml, meter)
    }

    fn style_of(&mut self, code: &str) -> Option<usize> {
        if !self.styles.contains_key(code) && self.styles.len() < MAX_FORMATS {
            self.styles
                .insert(code.into(), BOLD + 1 + self.styles.len());
        }
        self.styles.get(code).copied()
    }

    fn number(&mut self, number: f64) {
        self.push("><v>");
        decimal::write(number, &mut self.pending);
        self.push("</v></c>");
    }

    fn text(&mut self, text: &str) -> Result<(), Problem> {
        if text.len() > MAX_CHARACTERS && text.chars().count() > MAX_CHARACTERS {
            return Err(unwritable("a cell has more than 32,767 characters"));
        }
        if self.row_count == 1 {
            self.push(&format!(" s=\"{BOLD}\""));
        }
        self.push(" t=\"inlineStr\"><is><t xml:space=\"preserve\">");
        write_text(text, &mut self.pending);
        self.push("</t></is></c>");
        Ok(())
    }

    /// Writes the rest of a cell after its reference.
    fn cell(&mut self, cell: &Cell) -> Result<(), Problem> {
        match cell {
            Cell::Number(number) => self.number(*number),
            Cell::Formatted(number, format) => match self.style_of(&format.code) {
                Some(style) => {
                    self.push(&format!(" s=\"{style}\""));
                    self.number(*number);
                }
                None => self.text(&cell.text())?,
            },
            Cell::Bool(flag) => {
                self.push(" t=\"b\"");
                self.push(if *flag {
                    "><v>1</v></c>"
                } else {
                    "><v>0</v></c>"
                });
            }
            Cell::Text(text) => self.text(text)?,
            Cell::Uncalculated(_) | Cell::Missing => self.text(&cell.text())?,
        }
        Ok(())
    }

    pub fn row<'a>(
        &mut self,
        cells: impl Iterator<Item = &'a Cell<'a>>,
        meter: &Meter,
    ) -> Result<(), Problem> {
        if self.row_count == MAX_ROWS {
            return Err(unwritable("it has more than 1,048,576 rows"));
        }
        self.row_count += 1;
        let reference_end = format!("{}\"", self.row_count);
        self.push("<row r=\"");
        self.push(&reference_end);
        self.push(">");
        for (column, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
            self.push("<c r=\"");
            write_column_name(column, &mut self.pending);
            self.push(&reference_end);
            self.cell(cell)?;
            if self.pending.len() > BATCH_BYTES {
                self.compress(meter)?;
            }
        }
        self.push("</row>");
        Ok(())
    }

    fn styles_part(&self) -> String {
        let mut styles: Vec<(&String, &usize)> = self.styles.iter().collect();
        styles.sort_by_key(|(_, style)| **style);
        let mut formats = String::new();
        let mut cell_styles = String::new();
        for (id, (code, _)) in (FIRST_OWN_FORMAT..).zip(&styles) {
            formats += &format!(
                "<numFmt numFmtId=\"{id}\" formatCode=\"{}\"/>",
                escape_xml(code)
            );
            cell_styles += &format!("<xf numFmtId=\"{id}\" xfId=\"0\" applyNumberFormat=\"1\"/>");
        }
        if !styles.is_empty() {
            formats = format!("<numFmts count=\"{}\">{formats}</numFmts>", styles.len());
        }
        let font = "<sz val=\"11\"/><name val=\"Calibri\"/>";
        format!(
            "<styleSheet xmlns=\"{MAIN}\">{formats}\
             <fonts count=\"2\"><font>{font}</font><font><b/>{font}</font></fonts>\
             <fills count=\"2\"><fill><patternFill patternType=\"none\"/></fill>\
             <fill><patternFill patternType=\"gray125\"/></fill></fills>\
             <borders count=\"1\"><border><left/><right/><top/><bottom/><diagonal/></border>\
             </borders><cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\"/></cellStyleXfs>\
             <cellXfs count=\"{}\"><xf numFmtId=\"0\" fontId=\"0\" xfId=\"0\"/>\
             <xf numFmtId=\"0\" fontId=\"1\" xfId=\"0\" applyFont=\"1\"/>{cell_styles}</cellXfs>\
             <cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/>\
             </cellStyles></styleSheet>",
            BOLD + 1 + styles.len()
        )
    }

    /// The paths and the XML of the parts that tie the sheets together.
    fn index_parts(&self) -> [(&'static str, String); 4] {
        let link = |id: &str, kind: &str, target: &str| {
            format!("<Relationship Id=\"{id}\" Type=\"{LINKS}/{kind}\" Target=\"{target}\"/>")
        };
        let content_type = |path: &str, kind: &str| {
            format!("<Override PartName=\"/xl/{path}\" ContentType=\"{TYPES}.{kind}+xml\"/>")
        };
        let mut sheets = String::new();
        let mut links = link("rId0", "styles", "styles.xml");
        let mut types = content_type("workbook.xml", "sheet.main");
        types += &content_type("styles.xml", "styles");
        for (number, name) in (1..).zip(&self.sheet_names) {
            let path = format!("worksheets/sheet{number}.xml");
            sheets +=
                &format!("<sheet name=\"{name}\" sheetId=\"{number}\" r:id=\"rId{number}\"/>");
            links += &link(&format!("rId{number}"), "worksheet", &path);
            types += &content_type(&path, "worksheet");
        }
        let relationships = |links: &str| {
            format!("<Relationships xmlns=\"{PACKAGE}/relationships\">{links}</Relationships>")
        };
        let workbook = format!(
            "<workbook xmlns=\"{MAIN}\" xmlns:r=\"{LINKS}\"><bookViews><workbookView/></bookViews>\
             <sheets>{sheets}</sheets></workbook>"
        );
        let types = format!(
            "<Types xmlns=\"{PACKAGE}/content-types\"><Default Extension=\"rels\" \
             ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
             <Default Extension=\"xml\" ContentType=\"application/xml\"/>{types}</Types>"
        );
        [
            ("xl/workbook.xml", workbook),
            ("xl/_rels/workbook.xml.rels", relationships(&links)),
            (
                "_rels/.rels",
                relationships(&link("rId1", "officeDocument", "xl/workbook.xml")),
            ),
            ("[Content_Types].xml", types),
        ]
    }

    pub fn finish(mut self, meter: &Meter) -> Result<Vec<u8>, Problem> {
        self.end_sheet();
        self.start_part("xl/styles.xml", &self.styles_part(), meter)?;
        for (path, xml) in self.index_parts() {
            self.start_part(path, &xml, meter)?;
        }
        self.compress(meter)?;
        Ok(self.archive.finish().map_err(unwritable)?.into_inner())
    }
}
