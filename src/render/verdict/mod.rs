//! Why a verdict holds, in words. [`grounds`] gathers what the others say.

pub mod certificates;
pub mod claims;
pub mod exchange;
pub mod findings;
pub mod grounds;
mod posets;
pub mod rationality;
pub mod saved;
pub mod theory;
