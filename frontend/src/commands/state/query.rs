//! Occlusion queries.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Context;
use crate::base::{OrGl, Result, Value};
use crate::commands::call::Dirty;
use crate::object::{Names, one_name};

gl_enum! {
    /// What a query counts.
    pub enum QueryTarget {
        /// The samples that pass the depth test.
        SamplesPassed: GL_SAMPLES_PASSED = 0x8914,
    }
}

gl_enum! {
    /// What [`Context::get_query`] reads.
    pub enum QueryParameter {
        CounterBits: GL_QUERY_COUNTER_BITS = 0x8864,
        /// The name of the active query, or zero.
        CurrentQuery: GL_CURRENT_QUERY = 0x8865,
    }
}

gl_enum! {
    /// What [`Context::get_query_object`] reads.
    pub enum QueryObjectParameter {
        Result: GL_QUERY_RESULT = 0x8866,
        /// Always 1, as asking draws what is queued.
        ResultAvailable: GL_QUERY_RESULT_AVAILABLE = 0x8867,
    }
}

type Counter = Arc<AtomicU64>;

#[derive(Default)]
pub(crate) struct Queries {
    names: Names<Counter>,
    /// The name of the query that counts. Its counter is in the renderer's state.
    pub active: Option<u32>,
}

/// # Occlusion queries
impl Context {
    /// An unused name for a query.
    pub fn gen_query(&mut self) -> Result<u32> {
        one_name(|names| self.gen_queries(names))
    }

    /// Fills `names` with unused names for queries.
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, names: &mut [u32]) -> Result<()> {
        self.immediate(|gl| gl.queries.names.generate(names))
    }

    /// Deletes queries, and ignores unused names. An active query ends.
    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, names: &[u32]) -> Result<()> {
        self.immediate(|gl| {
            for &name in names {
                if gl.queries.active == Some(name) {
                    gl.count_samples(None);
                }
                gl.queries.names.remove(name);
            }
            Ok(())
        })
    }

    /// Whether a query of this name has begun, and has not been deleted.
    #[doc(alias = "glIsQuery")]
    pub fn is_query(&mut self, name: u32) -> Result<bool> {
        self.immediate(|gl| Ok(gl.queries.names.get(name).is_some()))
    }

    /// Starts to count, from zero, in the query of this name.
    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, target: QueryTarget, name: u32) -> Result<()> {
        self.command(move |gl| {
            ensure!(name != 0, InvalidOperation, "no query is named 0");
            ensure!(gl.queries.active.is_none(), InvalidOperation, "a {target:?} query is already active");
            // Queued draws may still add to the old counter.
            let counter = Counter::default();
            gl.queries.names.insert(name, counter.clone());
            gl.count_samples(Some((name, counter)));
            Ok(())
        })
    }

    /// Stops counting.
    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self, target: QueryTarget) -> Result<()> {
        self.command(move |gl| {
            ensure!(gl.queries.active.is_some(), InvalidOperation, "no {target:?} query is active");
            gl.count_samples(None);
            Ok(())
        })
    }

    /// The state of a query target.
    #[doc(alias = "glGetQuery")]
    pub fn get_query(&mut self, target: QueryTarget, parameter: QueryParameter) -> Result<Value> {
        self.immediate(|gl| {
            Ok(Value::from(match (target, parameter) {
                (QueryTarget::SamplesPassed, QueryParameter::CounterBits) => u64::BITS,
                (QueryTarget::SamplesPassed, QueryParameter::CurrentQuery) => gl.queries.active.unwrap_or(0),
            }))
        })
    }

    /// The outcome of a query that has ended.
    #[doc(alias = "glGetQueryObject")]
    pub fn get_query_object(&mut self, name: u32, parameter: QueryObjectParameter) -> Result<u64> {
        self.immediate(|gl| {
            ensure!(gl.queries.active != Some(name), InvalidOperation, "query {name} is still active");
            let counter = gl.queries.names.get(name).ok_or_else(|| error!(InvalidOperation, "{name} is no query"))?;
            gl.renderer.flush().or_gl()?;
            Ok(if parameter == QueryObjectParameter::Result { counter.load(Ordering::Relaxed) } else { 1 })
        })
    }

    fn count_samples(&mut self, query: Option<(u32, Counter)>) {
        let (name, counter) = query.unzip();
        self.queries.active = name;
        self.renderer.state.sample_counter.set(counter);
        self.dirty |= Dirty::KEY;
    }
}
