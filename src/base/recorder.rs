//! Where an algorithm writes down its steps when it is asked to.

/// Keeps the first steps of a trace and counts the rest.
pub struct Recorder<Step> {
    /// `None` when tracing is off.
    capacity: Option<usize>,
    pub steps: Vec<Step>,
    pub omitted: usize,
}

impl<Step> Recorder<Step> {
    pub fn new(capacity: Option<usize>) -> Self {
        Self { capacity, steps: Vec::new(), omitted: 0 }
    }

    pub fn off() -> Self {
        Self::new(None)
    }

    /// An empty one with the same capacity, for an attempt that may come to nothing.
    pub fn fresh(&self) -> Self {
        Self::new(self.capacity)
    }

    /// For an algorithm that starts again.
    pub fn clear(&mut self) {
        *self = self.fresh();
    }

    pub fn append(&mut self, other: Self) {
        for step in other.steps {
            self.record(|| step);
        }
        self.omitted += other.omitted;
    }

    pub fn capacity(&self) -> Option<usize> {
        self.capacity
    }

    pub fn is_on(&self) -> bool {
        self.capacity.is_some()
    }

    /// Builds the step only if it will be kept, and then says where it is.
    #[inline]
    pub fn record(&mut self, step: impl FnOnce() -> Step) -> Option<usize> {
        if self.steps.len() < self.capacity? {
            self.steps.push(step());
            return Some(self.steps.len() - 1);
        }
        self.omitted += 1;
        None
    }

    /// [`Recorder::record`] for a step that can fail to be built.
    #[inline]
    pub fn try_record<E>(&mut self, step: impl FnOnce() -> Result<Step, E>) -> Result<(), E> {
        match self.capacity {
            Some(capacity) if self.steps.len() < capacity => self.steps.push(step()?),
            Some(_) => self.omitted += 1,
            None => {}
        }
        Ok(())
    }
}
