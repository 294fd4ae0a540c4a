//! Numbers to 15 significant digits, the most that every double holds. Finding the shortest exact
//! form takes longer, and a response is mostly numbers.

use std::hint::select_unpredictable;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
const TWO_TO_52: f64 = (1u64 << 52) as f64;
const ASCII_ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

/// The four digits of each number below 10,000, one to a byte, the first in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut value = 0;
    while value < 10_000 {
        table[value as usize] = (value / 1000)
            | ((value / 100 % 10) << 8)
            | ((value / 10 % 10) << 16)
            | ((value % 10) << 24);
        value += 1;
    }
    table
};

fn eight_digits(value: u32) -> u64 {
    u64::from(FOUR_DIGITS[value as usize / 10_000])
        | (u64::from(FOUR_DIGITS[value as usize % 10_000]) << 32)
}

#[inline(never)]
fn without_final_zeros(digits: u128) -> usize {
    16 - digits.leading_zeros() as usize / 8
}

/// Appends a finite number.
pub fn write(value: f64, out: &mut Vec<u8>) {
    let size = value.abs();
    if !(1e-7..1e14).contains(&size) {
        // Writing to a vector cannot fail.
        return drop(serde_json::to_writer(out, &value));
    }
    // 78913 / 2¹⁸ is log₁₀ 2, so this is the decimal exponent or one less.
    let estimate = (((size.to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
    let [fine, coarse] = [14, 13].map(|places| size * POWERS[(places - estimate) as usize]);
    let too_fine = fine >= 999_999_999_999_999.5;
    let exponent = estimate + i32::from(too_fine);
    // Adding 2⁵² rounds to a whole number, and leaves it in the lowest bits.
    let whole =
        (select_unpredictable(too_fine, coarse, fine) + TWO_TO_52).to_bits() - TWO_TO_52.to_bits();
    let first = (whole / 10_000_000) as u32;
    let last = (whole % 10_000_000) as u32 * 10;
    let digits = u128::from(eight_digits(first)) | (u128::from(eight_digits(last)) << 64);
    // Most numbers need all digits. With a branch for them, the next number need not wait for this
    // one's.
    let significant = if whole.is_multiple_of(10) {
        without_final_zeros(digits)
    } else {
        15
    };

    // Copies of a fixed size compile to single moves, so more is written than is kept.
    let start = out.len() + usize::from(value < 0.0);
    out.extend_from_slice(b"-0000000000000000000000000000000000");
    let text = &mut out[start..start + 34];
    let mut put = |at: usize, digits: u128| {
        text[at..at + 16].copy_from_slice(&(digits | ASCII_ZEROS).to_le_bytes())
    };
    let (point, length) = if exponent < 0 {
        let first = (1 - exponent) as usize;
        put(0, 0);
        put(first, digits);
        (1, first + significant)
    } else {
        let point = exponent as usize + 1;
        put(0, digits);
        put(point + 1, digits >> (8 * point));
        (point, significant.max(point + 1) + 1)
    };
    text[point] = b'.';
    out.truncate(start + length);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(value: f64) -> String {
        let mut out = b"[".to_vec();
        write(value, &mut out);
        String::from_utf8(out.split_off(1)).unwrap()
    }

    #[test]
    fn typed_numbers_come_back_as_typed() {
        for typed in [
            "0.0",
            "1.0",
            "-1.5",
            "0.0000001",
            "-0.05",
            "1000.0",
            "26.8",
            "99999999999999.9",
            "1e-11",
            "1e+300",
        ] {
            assert_eq!(text(typed.parse().unwrap()), typed);
        }
        assert_eq!(
            [26.799999999999997, 0.9999999999999999, 99999999999999.98].map(text),
            ["26.8", "1.0", "100000000000000.0"]
        );
    }

    #[test]
    fn every_group_of_digits_is_split_right() {
        for value in (0..10_000).map(|four| four * 10_000 + 9999 - four) {
            assert_eq!(
                eight_digits(value).to_le_bytes().map(|digit| digit + b'0'),
                format!("{value:08}").as_bytes()
            );
        }
    }

    #[test]
    fn every_number_is_within_a_unit_of_its_fifteenth_digit() {
        let powers = (-9..16)
            .map(|power| 10f64.powi(power))
            .chain((-30..50).map(|power| 2f64.powi(power)));
        let edges = powers.flat_map(|power| [power.next_down(), power, power.next_up()]);
        let spread = (0..100_000)
            .map(|index| 10f64.powf(-9.0 + 25.0 * (f64::from(index) * 0.618_033_988_749).fract()));
        for value in edges.chain(spread).flat_map(|value| [value, -value]) {
            let read: f64 = serde_json::from_str(&text(value)).unwrap();
            assert!((read / value - 1.0).abs() < 6e-15, "{value} became {read}");
            let short: f64 = format!("{value:.14e}").parse().unwrap();
            assert_eq!(text(short).parse(), Ok(short));
        }
    }
}
