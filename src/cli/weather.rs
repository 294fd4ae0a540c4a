//! The option `--weather`.

use crate::budget::job::Job;
use crate::formats::weather;

/// The document with a file in its weather. The import's warnings go with it into the result.
pub fn with_weather(
    document: &[u8],
    file: &[u8],
    sheet: Option<&str>,
) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let imported = weather::import(file, sheet, Some(document), &Job::default())?;
    Ok(serde_json::to_vec(&imported.document)?)
}
