//! The summary of `/fields`.

use crate::summary::declaration::{
    Declaration, Entry, Layout, Style, entry, highest, picture, table,
};

const ELECTRIC_LIMITS: Layout = table("exposure", "Electric field against its limits")
    .key()
    .rows("exposure.electric", COMPARISON);

const MAGNETIC_LIMITS: Layout = table("exposure", "Magnetic field against its limits")
    .key()
    .rows("exposure.magnetic", COMPARISON);

const COMPARISON: &[Entry] = &[
    entry("../name", "Limits").style(Style::Words),
    entry("limit", "Limit"),
    entry("highest", "Highest"),
    entry("exceeded", "Exceeded"),
    entry("met_left_of", "From x"),
    entry("met_right_of", "To x"),
];

const SURFACE: &[Entry] = &[
    entry("label", "Wire"),
    entry("voltage", "Voltage").magnitude(),
    entry("max_surface_gradient", "Highest gradient"),
    entry("corona_onset_gradient", "Onset"),
    entry("corona_margin", "Margin").percent(),
];

const GRADIENTS: &[Entry] = &[
    entry("label", "Wire"),
    entry("mean_surface_gradient", "Mean of the maxima"),
    entry("surface_gradients", "Maximum on each").style(Style::List),
];

const WIRES: &[Entry] = &[
    entry("phases", "Phase"),
    entry("ground_wires", "Ground wire"),
];

const AT_SPAN_POINT: &str = "With the wires at the document's span point, by default their mean \
                             height. The limits are judged with the wires at their lowest.";

const PROFILE: Layout = table("profile", "Across the line")
    .note(AT_SPAN_POINT)
    .series(&[
        entry("x", "x"),
        entry("electric", "E"),
        entry("electric_major_axis", "E, major axis"),
        entry("potential", "Potential"),
        entry("magnetic", "B"),
        entry("magnetic_major_axis", "B, major axis"),
    ]);

const AT_POINTS: &[Entry] = &[
    entry("x", "x"),
    entry("height", "Height"),
    entry("electric", "E"),
    entry("electric_major_axis", "E, major axis"),
    entry("potential", "Potential"),
    entry("magnetic", "B"),
    entry("magnetic_major_axis", "B, major axis"),
];

const NOISE: Layout = table("noise", "Noise and radio interference").series(&[
    entry("x|field_points.x|grid.x", "x"),
    entry("audible_noise.bpa_rain", "Rain, BPA L50"),
    entry("audible_noise.epri_heavy_rain", "Heavy rain, EPRI L5"),
    entry("radio_interference", "Radio, fair weather"),
]);

pub const SUMMARY: Declaration = Declaration {
    study: "fields",
    title: "Fields and corona",
    headline: &[
        highest("exposure.electric.highest", "Highest electric field")
            .judged_by("exposure_electric")
            .note("at mid-span"),
        highest("exposure.magnetic.highest", "Highest flux density")
            .judged_by("exposure_magnetic")
            .note("at mid-span"),
        highest("field_points.electric", "Highest electric field")
            .note("at the given points, with the wires at the span point")
            .unless("exposure.electric"),
        highest("field_points.magnetic", "Highest flux density")
            .note("at the given points, with the wires at the span point")
            .unless("exposure.magnetic"),
        highest("grid.electric", "Highest electric field on the grid").note("not judged"),
        highest("grid.magnetic", "Highest flux density on the grid").note("not judged"),
        highest("phases.max_surface_gradient", "Highest surface gradient")
            .judged_by("corona")
            .note("{label}"),
        highest("audible_noise.bpa_rain", "Highest noise").note("in rain, BPA's L50"),
        highest("radio_interference", "Highest radio interference").note("in fair weather"),
    ],
    tables: &[&[
        ELECTRIC_LIMITS,
        MAGNETIC_LIMITS,
        table("corona", "Corona").key().groups(WIRES, SURFACE),
        table("gradients", "Gradients of the sub-conductors").groups(WIRES, GRADIENTS),
        table("field_points", "At the given points")
            .note(AT_SPAN_POINT)
            .for_each("field_points")
            .series(AT_POINTS),
        PROFILE,
        NOISE,
        table("grid", "On the grid")
            .note(AT_SPAN_POINT)
            .for_each("grid")
            .series(AT_POINTS),
    ]],
    pictures: &[picture("fields", "x")],
};
