//! Stacked charts, drawn by plotters.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::PALETTE;
use crate::findings::problem::Problem;
use crate::findings::wording::short;
use crate::formats::text::escape_xml;
use crate::physics::Unsolvable;

/// plotters rounds to whole pixels, so it draws larger and the root element scales down.
const ZOOM: i32 = 4;
const WIDTH: i32 = 760;
const KEY_WIDTH: i32 = 190;
const INK: RGBColor = RGBColor(28, 39, 51);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    /// A line from the first point with a dot on the last.
    Phasor,
}

pub struct Curve {
    pub label: String,
    /// An index into the palette.
    pub colour: usize,
    pub stroke: Stroke,
    pub points: Vec<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axes {
    /// Linear, with the upright axis from zero.
    Linear,
    LogLinear,
    LogLog,
    /// The same linear scale both ways, around the origin.
    Square,
}

pub struct Panel {
    pub x_title: String,
    pub y_title: String,
    pub axes: Axes,
    pub curves: Vec<Curve>,
    /// Upright lines with a caption.
    pub marks: Vec<(f64, String)>,
    /// Further lines of the key.
    pub notes: Vec<String>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

fn font(size: i32) -> TextStyle<'static> {
    // The SVG backend shrinks text by this factor.
    ("sans-serif", f64::from(size * ZOOM) * 1.24).into_font().color(&INK)
}

fn tick(value: &f64) -> String {
    match value.abs() {
        1e6..1e9 => format!("{}M", short(value / 1e6)),
        1e4..1e6 => format!("{}k", short(value / 1e3)),
        ..1e-15 => "0".into(),
        ..1e-3 => format!("{value:.1e}").replace(".0e", "e"),
        _ => short(*value),
    }
}

impl Panel {
    fn height(&self) -> i32 {
        if self.axes == Axes::Square { 400 } else { 270 }
    }

    /// The span of one coordinate; never empty, and positive on a logarithmic axis.
    fn span(&self, coordinate: fn(&(f64, f64)) -> f64, logarithmic: bool) -> Range<f64> {
        let values = self
            .curves
            .iter()
            .flat_map(|curve| &curve.points)
            .map(coordinate)
            .filter(|&value| !logarithmic || value > 0.0);
        let (low, high) =
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
        match (low <= high, high - low > 1e-9 * high.abs().max(1e-200)) {
            (true, true) => low..high,
            (true, false) if low.abs() > 1e-200 => low - 0.5 * low.abs()..high + 0.5 * high.abs(),
            _ => f64::from(logarithmic) * 0.1..1.0,
        }
    }

    fn draw(&self, area: &Area) -> Drawn {
        let (plot, key) = area.split_horizontally((WIDTH - KEY_WIDTH) * ZOOM);
        let x = self.span(|point| point.0, matches!(self.axes, Axes::LogLinear | Axes::LogLog));
        let y = self.span(|point| point.1, self.axes == Axes::LogLog);
        let headroom = if self.marks.is_empty() { 1.06 } else { 1.2 };
        match self.axes {
            Axes::Linear => self.plot(&plot, x, 0.0..y.end * headroom, 0.0..y.end * headroom),
            Axes::LogLinear => self.plot(&plot, x.log_scale(), 0.0..y.end * headroom, 0.0..0.0),
            Axes::LogLog => {
                self.plot(&plot, x.log_scale(), (y.start.max(1e-12 * y.end) / 1.5..y.end * 1.5).log_scale(), 0.0..0.0)
            }
            Axes::Square => {
                let ends = self.curves.iter().flat_map(|curve| &curve.points).map(|point| point.0.hypot(point.1));
                let reach = 1.15 * ends.reduce(f64::max).filter(|&reach| reach > 1e-200).unwrap_or(1.0);
                // The plotting area is the panel less the margins and label areas of `plot`.
                let aspect = f64::from(WIDTH - KEY_WIDTH - 84) / f64::from(self.height() - 70);
                self.plot(&plot, -reach * aspect..reach * aspect, -reach..reach, 0.0..0.0)
            }
        }?;
        self.key(&key)
    }

    /// `upright` is how far a mark reaches.
    fn plot<X, Y>(&self, area: &Area, x: X, y: Y, upright: Range<f64>) -> Drawn
    where
        X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
        Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let mut chart = ChartBuilder::on(area)
            .margin(12 * ZOOM)
            .x_label_area_size(46 * ZOOM)
            .y_label_area_size(60 * ZOOM)
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(&self.x_title)
            .y_desc(&self.y_title)
            .x_labels(9)
            .y_labels(7)
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style(font(12))
            .axis_desc_style(font(13))
            .set_all_tick_mark_size(4 * ZOOM)
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1).stroke_width(ZOOM as u32))
            .axis_style(INK.mix(0.6).stroke_width(ZOOM as u32))
            .draw()?;
        let across = chart.x_range();
        let mut last_caption = f64::NEG_INFINITY;
        for (at, caption) in &self.marks {
            let share = (at - across.start) / (across.end - across.start);
            let line = [(*at, upright.start), (*at, 0.92 * upright.end)];
            chart.draw_series(DashedLineSeries::new(
                line,
                2 * ZOOM,
                3 * ZOOM,
                INK.mix(0.6).stroke_width(ZOOM as u32),
            ))?;
            if share - last_caption > 0.22 {
                let side = if share < 0.1 {
                    HPos::Left
                } else if share > 0.9 {
                    HPos::Right
                } else {
                    HPos::Center
                };
                chart.draw_series([Text::new(
                    format!(" {} ", clipped(caption, 16)),
                    (*at, upright.end),
                    font(11).pos(Pos::new(side, VPos::Top)),
                )])?;
                last_caption = share;
            }
        }
        for curve in &self.curves {
            let (style, points) = (curve.style(), curve.points.iter().copied());
            match curve.stroke {
                Stroke::Dashed => chart.draw_series(DashedLineSeries::new(points, 6 * ZOOM, 4 * ZOOM, style))?,
                _ => chart.draw_series(LineSeries::new(points, style))?,
            };
            let dotted = curve.stroke == Stroke::Phasor || curve.points.len() == 1;
            chart.draw_series(
                curve.points.last().filter(|_| dotted).map(|&end| Circle::new(end, 4 * ZOOM, style.filled())),
            )?;
        }
        Ok(())
    }

    fn key(&self, area: &Area) -> Drawn {
        let room = (self.height() - 30) as usize / 19;
        let style = font(12).pos(Pos::new(HPos::Left, VPos::Center));
        let entries = self
            .curves
            .iter()
            .map(|curve| (curve.label.as_str(), Some(curve)))
            .chain(self.notes.iter().map(|note| (note.as_str(), None)));
        let overflows = entries.clone().count() > room;
        let shown = entries.take(room - usize::from(overflows)).chain(overflows.then_some(("…", None)));
        for ((label, curve), y) in shown.zip((22 * ZOOM..).step_by(19 * ZOOM as usize)) {
            if let Some(curve) = curve {
                let dashes: &[(i32, i32)] =
                    if curve.stroke == Stroke::Dashed { &[(2, 9), (13, 20)] } else { &[(2, 20)] };
                for (from, to) in dashes {
                    area.draw(&PathElement::new([(from * ZOOM, y), (to * ZOOM, y)], curve.style()))?;
                }
            }
            area.draw(&Text::new(clipped(label, 27), (if curve.is_some() { 26 } else { 2 } * ZOOM, y), style.clone()))?;
        }
        Ok(())
    }
}

fn clipped(text: &str, most: usize) -> String {
    if text.chars().count() > most { text.chars().take(most - 1).chain(['…']).collect() } else { text.into() }
}

impl Curve {
    fn style(&self) -> ShapeStyle {
        let (red, green, blue) = PALETTE[self.colour % PALETTE.len()];
        RGBColor(red, green, blue).stroke_width(2 * ZOOM as u32)
    }
}

pub fn stack(title: &str, panels: &[Panel]) -> Result<String, Problem> {
    let points = || panels.iter().flat_map(|panel| &panel.curves).flat_map(|curve| &curve.points);
    if !points().all(|(x, y)| x.abs() < 1e100 && y.abs() < 1e100) {
        return Err(Unsolvable.into());
    }
    let height: i32 = panels.iter().map(Panel::height).sum();
    let mut svg = String::new();
    let draw = |svg: &mut String| -> Drawn {
        let whole = SVGBackend::with_string(svg, ((WIDTH * ZOOM) as u32, (height * ZOOM) as u32)).into_drawing_area();
        whole.fill(&WHITE)?;
        let mut rest = whole.clone();
        for panel in panels {
            let (own, below) = rest.split_vertically(panel.height() * ZOOM);
            panel.draw(&own)?;
            rest = below;
        }
        Ok(whole.present()?)
    };
    draw(&mut svg).map_err(|_| Problem::panic())?;
    let (_, content) = svg.split_once('>').ok_or_else(Problem::panic)?;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {} {}\">\n<title>{}</title>{content}",
        WIDTH * ZOOM,
        height * ZOOM,
        escape_xml(title)
    ))
}
