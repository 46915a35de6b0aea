//! Evaluation: a tree and its [`bindings`] go in, and a typed [`value`] comes out.
//!
//! Nothing here has wording. Why a verdict holds is a [`reason`], what went wrong is a [`failure`], a
//! remark is a [`note`], and the steps taken are a [`trace`]; `render` puts each into words.
//!
//! Read [`evaluate`] first. It hands the work to [`blocks`], [`combination`], [`relations`] and the table
//! of [`functions`], which all work in a [`context`].

pub mod bindings;
mod blocks;
mod combination;
pub mod context;
pub mod derivation;
pub mod evaluate;
pub mod failure;
pub mod foreign;
pub mod functions;
pub mod names;
pub mod note;
pub mod pointed;
pub mod reason;
mod refinement;
mod relations;
pub mod sort;
pub mod stepper;
pub mod subject;
pub mod trace;
pub mod value;
pub mod walk;
