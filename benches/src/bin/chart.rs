//! Turns the tables that `conformance/run` prints into an SVG bar chart of the speed-ups over llvmpipe.
//!
//! ```sh
//! cargo run --bin chart -- Scenes=scenes.txt MuJoCo=mujoco.txt > docs/images/speed-up.svg
//! ```

use std::error::Error;
use std::fmt::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

const WIDTH: f64 = 800.0;
const ROW: f64 = 18.0;
/// Where the bars start, and the length of the longest.
const LEFT: f64 = 280.0;
const LONGEST: f64 = 460.0;
const COLORS: [&str; 5] = ["#2f6fb5", "#c9692b", "#3d8f63", "#8557a8", "#a8873a"];

struct Table {
    title: String,
    /// Each case with its speed-up, the greatest first.
    rows: Vec<(String, f64)>,
}

impl Table {
    fn parse(title: &str, text: &str) -> Result<Self, String> {
        if let Some(line) = text.lines().find(|line| line.contains("FAILED") || line.contains("PICTURE DIFFERS")) {
            return Err(format!("a case did not pass: {line}"));
        }
        let row = |line: &str| {
            let [name, ours, theirs, speed_up, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return None;
            };
            let positive = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
            ours.parse::<f64>().ok().and(positive(theirs))?;
            Some((name.to_owned(), positive(speed_up.strip_suffix('x')?)?))
        };
        let mut rows: Vec<_> = text.lines().filter_map(row).collect();
        if rows.is_empty() {
            return Err("no line has a name, two times and a speed-up".into());
        }
        rows.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(Self { title: title.to_owned(), rows })
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

fn chart(tables: &[Table]) -> Result<String, fmt::Error> {
    let scale = LONGEST / tables.iter().map(|table| table.rows[0].1).fold(1.0, f64::max);
    let mut body = String::new();
    let mut y = 26.0;
    for (table, color) in tables.iter().zip(COLORS.iter().cycle()) {
        y += 1.7 * ROW;
        let mean = cullet_benches::geometric_mean(table.rows.iter().map(|row| row.1));
        let (title, top) = (escape(&table.title), y + 6.0);
        writeln!(body, r#"<text x="{LEFT}" y="{y:.0}" font-weight="bold">{title}: geometric mean {mean:.1}×</text>"#)?;
        y += 4.0;
        for (name, speed_up) in &table.rows {
            y += ROW;
            let (name, length) = (escape(name), speed_up * scale);
            writeln!(body, r#"<text x="{}" y="{y:.0}" text-anchor="end">{name}</text>"#, LEFT - 8.0)?;
            writeln!(body, r#"<rect x="{LEFT}" y="{:.0}" width="{length:.1}" height="13" fill="{color}"/>"#, y - 11.0)?;
            writeln!(body, r#"<text x="{:.1}" y="{y:.0}">{speed_up:.1}×</text>"#, LEFT + length.max(scale) + 6.0)?;
        }
        let (x, bottom) = (LEFT + scale, y + 6.0);
        writeln!(body, r##"<path d="M{x:.1} {top:.0}V{bottom:.0}" stroke="#222" stroke-dasharray="3 2"/>"##)?;
    }
    let height = (y + ROW).round();
    Ok(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"
 font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="15" font-weight="bold">Cullet's speed-up over llvmpipe (the dashed line)</text>
{body}</svg>
"##
    ))
}

fn run() -> Result<(), Box<dyn Error>> {
    const USAGE: &str = "usage: chart TITLE=FILE...";
    let mut tables = Vec::new();
    for argument in env::args().skip(1) {
        let (title, path) = argument.split_once('=').ok_or(USAGE)?;
        let table = fs::read_to_string(path).map_err(|error| error.to_string());
        let table = table.and_then(|text| Table::parse(title, &text));
        tables.push(table.map_err(|cause| format!("cannot read {path}: {cause}"))?);
    }
    if tables.is_empty() {
        return Err(USAGE.into());
    }
    print!("{}", chart(&tables)?);
    Ok(())
}

fn main() -> ExitCode {
    cullet_examples::report(run())
}

#[cfg(test)]
mod tests {
    use super::*;

    const RACE: &str = "against the llvmpipe of Mesa 25.0.7-2
                  ms llvmpipe speed-up     first ms   peak MiB   stray  mean
fill            5.00    10.00    2.00x     10/40       30/120   0.00%  0.10
a<b:84x84       1.00     8.00    8.00x     10/40       30/120   0.00%  0.10
pictures are in /tmp/pictures
2/2 match llvmpipe; speed-up 4.00x, worst 2.00x";

    #[test]
    fn bars_are_as_long_as_their_speed_ups() {
        let svg = chart(&[Table::parse("Scenes", RACE).unwrap()]).unwrap();
        let parts = ["Scenes: geometric mean 4.0×", ">a&lt;b:84x84<", r#"width="460.0""#, ">fill<", r#"width="115.0""#];
        assert!(parts.map(|part| svg.find(part).expect(part)).is_sorted());
    }

    #[test]
    fn a_failed_race_gets_no_chart() {
        for text in [RACE.replace("0.10\n", "9.10  PICTURE DIFFERS\n"), format!("{RACE}\nlit FAILED"), String::new()] {
            assert!(Table::parse("Scenes", &text).is_err());
        }
    }
}
