//! Other tools' formats. It opens no file: the command line lends the importer a loader.

#[cfg(feature = "application")]
pub mod atp;
#[cfg(feature = "application")]
pub mod export;
pub mod imported;
#[cfg(feature = "application")]
pub mod kind;
pub mod opendss;
#[cfg(feature = "application")]
pub mod series;
#[cfg(feature = "application")]
pub mod sheet;
pub mod text;
#[cfg(feature = "application")]
pub mod upload;
#[cfg(feature = "application")]
pub mod weather;
