//! Evaluation: a tree and a [`scope`] go in, and a typed [`value`] comes out.
//!
//! Nothing here has wording. Why a verdict holds is a [`reason`], what went wrong is a [`failure`], a
//! remark is a [`note`] or a [`caution`], and the steps taken are a [`trace`]; `render` puts each into words.
//!
//! Read [`evaluate`] first. It hands the work to [`blocks`], [`arithmetic`], [`combination`], [`lists`],
//! [`relations`], [`connectives`], [`quantifiers`] and [`calls`] of [`functions`], which all work in a [`context`].

mod arithmetic;
pub mod bindings;
mod blocks;
pub mod calls;
pub mod caution;
mod combination;
mod connectives;
pub mod context;
pub mod derivation;
pub mod evaluate;
pub mod failure;
pub mod foreign;
pub mod functions;
mod lists;
mod misreadings;
pub mod names;
pub mod note;
pub mod pointed;
mod quantifiers;
pub mod reason;
mod refinement;
mod relations;
pub mod scope;
pub mod sort;
pub mod stepper;
mod stray_states;
pub mod subject;
pub mod trace;
pub mod value;
pub mod walk;
