//! The function that is being built: its variables, branches and loops.

use std::cell::RefCell;

use cranelift_codegen::ir::{self, Block, Inst, InstBuilder, StackSlotData, StackSlotKind, Type, Value, types};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};

use cullet_pipeline::VectorWidth;

use super::groups::GroupOp;
use super::hoist::hoist;
use super::{Condition, Int};

/// A value that knows its type and the function that it is in.
pub trait Typed<'a>: Copy {
    const TYPE: Type;

    fn wrap(e: &'a Emitter<'a>, value: Value) -> Self;
    fn emitter(self) -> &'a Emitter<'a>;
    fn value(self) -> Value;

    /// Appends the instruction that makes a value.
    fn build(e: &'a Emitter<'a>, instruction: impl FnOnce(&mut FunctionBuilder) -> Value) -> Self {
        Self::wrap(e, e.with(instruction))
    }

    /// The same value, with the loads that made it folded into the instructions that use them.
    ///
    /// Cranelift folds a load only if nothing that depends on it, however remotely, is used twice. That rules out nearly
    /// all of them, and a broadcast from memory becomes a load and a shuffle. A block parameter ends the dependency.
    fn with_loads_folded(self) -> Self {
        if self.emitter().groups() > 1 {
            return self;
        }
        Self::build(self.emitter(), |builder| {
            let next = builder.create_block();
            builder.ins().jump(next, &[self.value().into()]);
            builder.switch_to_block(next);
            builder.seal_block(next);
            builder.append_block_param(next, Self::TYPE)
        })
    }
}

/// Builds a function from a pointer to its arguments to an integer.
pub struct Emitter<'a> {
    builder: RefCell<Option<FunctionBuilder<'a>>>,
    /// Whether x86's own instructions may stand in for their portable forms.
    pub(super) x86: bool,
    pub(super) width: VectorWidth,
}

/// A no-op that holds a place in the function, so that [`Int::store_at`] can put a store there later.
#[derive(Clone, Copy)]
pub struct Mark(pub(super) Inst);

/// A value that changes, in a loop or a branch.
#[derive(Clone, Copy)]
pub struct Var<T> {
    variable: Variable,
    first: T,
}

impl<'a, T: Typed<'a>> Var<T> {
    pub fn new(first: T) -> Self {
        let variable = first.emitter().with(|builder| builder.declare_var(T::TYPE));
        let var = Self { variable, first };
        var.set(first);
        var
    }

    pub fn get(self) -> T {
        T::build(self.first.emitter(), |builder| builder.use_var(self.variable))
    }

    pub fn set(self, value: T) {
        value.emitter().with(|builder| builder.def_var(self.variable, value.value()));
    }

    pub fn update(self, change: impl FnOnce(T) -> T) {
        self.set(change(self.get()));
    }
}

impl<'a> Emitter<'a> {
    /// Fills `function` with `body`.
    pub fn define(
        function: &mut ir::Function,
        config: TargetFrontendConfig,
        x86: bool,
        width: VectorWidth,
        body: impl for<'e> FnOnce(Int<'e>) -> Int<'e>,
    ) {
        if width.groups() > 1 {
            GroupOp::declare_all(function);
        }
        let mut context = FunctionBuilderContext::new();
        let e = Emitter { builder: RefCell::new(Some(FunctionBuilder::new(function, &mut context))), x86, width };
        let arguments = Int::build(&e, |builder| {
            let entry = builder.create_block();
            builder.append_block_params_for_function_params(entry);
            builder.switch_to_block(entry);
            builder.seal_block(entry);
            builder.block_params(entry)[0]
        });
        let result = body(arguments).value();
        e.with(|builder| builder.ins().return_(&[result]));
        e.builder.take().expect("only this takes the builder").finalize(config);
    }

    pub(super) fn with<R>(&self, using: impl FnOnce(&mut FunctionBuilder) -> R) -> R {
        using(self.builder.borrow_mut().as_mut().expect("the function is still being built"))
    }

    /// Room for one vector in the function's stack frame.
    pub(super) fn stack_slot(&self) -> ir::StackSlot {
        let bytes = self.vector_bytes();
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, bytes as u32, bytes.ilog2() as u8);
        self.with(|builder| builder.create_sized_stack_slot(slot))
    }

    pub fn int(&'a self, value: i64) -> Int<'a> {
        Int::build(self, |builder| builder.ins().iconst(types::I64, value))
    }

    /// A vector constant, of any type.
    pub(super) fn constant(&self, bytes: [u8; 16]) -> Value {
        self.with(|builder| {
            let constant = builder.func.dfg.constants.insert(bytes[..].into());
            builder.ins().vconst(types::I32X4, constant)
        })
    }

    /// Emits `body`, and moves all that does not change in it to before it, even out of branches.
    ///
    /// That includes loads. So an address that does not change must always be valid, and `body` must not write there.
    /// What is made from a stack slot, or from the result of [`Typed::with_loads_folded`], stays.
    pub fn hoisting(&self, body: impl FnOnce()) {
        let start = self.block();
        let before = self.with(|builder| builder.ins().jump(start, &[]));
        self.enter(start);
        body();
        self.with(|builder| hoist(builder.func, start, before));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.with(|builder| builder.ins().nop()))
    }

    fn block(&self) -> Block {
        self.with(|builder| builder.create_block())
    }

    /// Goes on in a block that nothing else will jump to.
    fn enter(&self, block: Block) {
        self.with(|builder| {
            builder.switch_to_block(block);
            builder.seal_block(block);
        });
    }

    fn jump(&self, to: Block) {
        self.with(|builder| builder.ins().jump(to, &[]));
    }

    fn branch(&self, condition: Condition, yes: Block, no: Block) {
        let branch = |holds: Value, yes: Block| self.with(|builder| builder.ins().brif(holds, yes, &[], no, &[]));
        if condition.second.is_some() {
            let so_far = self.block();
            branch(condition.first, so_far);
            self.enter(so_far);
        }
        branch(condition.second.unwrap_or(condition.first), yes);
    }

    /// An `if` in the generated code. Values that `body` makes exist only inside it.
    pub fn when<R>(&self, condition: Condition, body: impl FnOnce() -> R) -> R {
        let yes = self.block();
        let end = self.block();
        self.branch(condition, yes, end);
        self.enter(yes);
        let result = body();
        self.jump(end);
        self.enter(end);
        result
    }

    /// An `if` that seldom holds, so that its values are the first to give up their registers.
    pub fn rarely(&self, condition: Condition, body: impl FnOnce()) {
        self.when(condition, || {
            self.with(|builder| builder.set_cold_block(builder.current_block().expect("`when` has entered one")));
            body();
        });
    }

    /// An `if` with an `else` in the generated code.
    pub fn either(&self, condition: Condition, if_so: impl FnOnce(), if_not: impl FnOnce()) {
        let yes = self.block();
        let no = self.block();
        let end = self.block();
        self.branch(condition, yes, no);
        self.enter(yes);
        if_so();
        self.jump(end);
        self.enter(no);
        if_not();
        self.jump(end);
        self.enter(end);
    }

    /// Runs `body` once, and again for as long as it says so.
    pub fn repeat(&self, body: impl FnOnce() -> Condition) {
        let start = self.block();
        let end = self.block();
        self.jump(start);
        self.with(|builder| builder.switch_to_block(start));
        self.branch(body(), start, end);
        self.with(|builder| builder.seal_block(start));
        self.enter(end);
    }

    /// Runs `body` for `from`, `from + step` and so on below `to`. There must be at least one such value.
    pub fn count(&self, from: Int<'a>, to: Int<'a>, step: usize, body: impl FnOnce(Int<'a>)) {
        let at = Var::new(from);
        self.repeat(|| {
            body(at.get());
            at.update(|at| at + step);
            at.get().below(to)
        });
    }
}
