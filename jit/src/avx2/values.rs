//! What instruction selection needs to know about the IR's values.

use std::cmp::Reverse;

use cranelift_codegen::entity::{EntitySet, SecondaryMap};
use cranelift_codegen::ir::{Function, Inst, InstructionData, Opcode, Value};

use super::machine::VECTOR_BYTES;
use crate::emit::{GroupOp, is_hoisted};

/// Of the vector constants that are made ahead of a loop, this many stay in registers. More would crowd out the rest.
const KEPT_CONSTANTS: usize = 3;

pub struct Values<'f> {
    pub function: &'f Function,
    uses: SecondaryMap<Value, u32>,
    /// Two instructions have the same number here if they are in one block, with no store between them.
    memory_versions: SecondaryMap<Inst, u32>,
    kept_constants: EntitySet<Value>,
}

impl<'f> Values<'f> {
    pub fn new(function: &'f Function) -> Self {
        let mut values = Self {
            function,
            uses: SecondaryMap::new(),
            memory_versions: SecondaryMap::new(),
            kept_constants: EntitySet::new(),
        };
        let mut version = 0;
        for inst in function.layout.blocks().flat_map(|block| function.layout.block_insts(block)) {
            values.memory_versions[inst] = version;
            version += u32::from(values.has_effect(inst));
            if !only_renames(values.opcode(inst)) {
                for operand in function.dfg.inst_values(inst) {
                    let operand = values.original(operand);
                    values.uses[operand] += 1;
                }
            }
        }
        values.choose_kept_constants();
        values
    }

    fn choose_kept_constants(&mut self) {
        let function = self.function;
        for block in function.layout.blocks() {
            let is_hoisted_constant = |&inst: &Inst| self.opcode(inst) == Opcode::Vconst && is_hoisted(function, inst);
            let constants = function.layout.block_insts(block).filter(is_hoisted_constant);
            let mut constants: Vec<Value> = constants.map(|inst| function.dfg.first_result(inst)).collect();
            constants.sort_by_key(|&constant| Reverse(self.uses[constant]));
            self.kept_constants.extend(constants.into_iter().take(KEPT_CONSTANTS));
        }
    }

    pub fn opcode(&self, inst: Inst) -> Opcode {
        self.function.dfg.insts[inst].opcode()
    }

    pub fn operands(&self, inst: Inst) -> &'f [Value] {
        self.function.dfg.inst_args(inst)
    }

    /// Stores and the ends of blocks have no result, and are all that matters for its own sake.
    pub fn has_effect(&self, inst: Inst) -> bool {
        !self.function.dfg.has_results(inst) && self.opcode(inst) != Opcode::Nop
    }

    /// The value that this is only another name or type for, or else itself.
    pub fn original(&self, mut value: Value) -> Value {
        while let Some(inst) = self.function.dfg.value_def(value).inst()
            && only_renames(self.opcode(inst))
        {
            value = self.operands(inst)[0];
        }
        value
    }

    pub fn uses(&self, value: Value) -> u32 {
        self.uses[self.original(value)]
    }

    fn maker(&self, value: Value) -> Option<Inst> {
        self.function.dfg.value_def(self.original(value)).inst()
    }

    /// The instruction that makes a value, if it has this opcode.
    pub fn made_by(&self, value: Value, opcode: Opcode) -> Option<Inst> {
        self.maker(value).filter(|&inst| self.opcode(inst) == opcode)
    }

    pub fn made_by_group_op(&self, value: Value, op: GroupOp) -> Option<Inst> {
        self.maker(value).filter(|&inst| self.group_op(inst) == Some(op))
    }

    pub fn group_op(&self, inst: Inst) -> Option<GroupOp> {
        let InstructionData::Call { func_ref, .. } = self.function.dfg.insts[inst] else { return None };
        Some(GroupOp::called(func_ref))
    }

    /// Whether `user` would find in memory what `load` does.
    pub fn sees_same_memory(&self, load: Inst, user: Inst) -> bool {
        self.memory_versions[load] == self.memory_versions[user]
    }

    pub fn same_block(&self, a: Inst, b: Inst) -> bool {
        self.function.layout.inst_block(a) == self.function.layout.inst_block(b)
    }

    /// The number in an instruction: its lane, or the offset of its load or store.
    pub fn immediate(&self, inst: Inst) -> i64 {
        match self.function.dfg.insts[inst] {
            InstructionData::UnaryImm { imm, .. } => imm.bits(),
            InstructionData::BinaryImm8 { imm, .. } | InstructionData::TernaryImm8 { imm, .. } => imm.into(),
            other => other.load_store_offset().unwrap_or(0).into(),
        }
    }

    pub fn integer_constant(&self, value: Value) -> Option<i64> {
        self.made_by(value, Opcode::Iconst).map(|inst| self.immediate(inst))
    }

    /// An integer constant that fits in an instruction.
    pub fn small_constant(&self, value: Value) -> Option<i32> {
        self.integer_constant(value)?.try_into().ok()
    }

    /// A vector constant that each of its users reads from memory.
    pub fn folded_constant(&self, value: Value) -> Option<[u8; VECTOR_BYTES]> {
        self.vector_constant(value).filter(|_| !self.kept_constants.contains(self.original(value)))
    }

    pub fn vector_constant(&self, value: Value) -> Option<[u8; VECTOR_BYTES]> {
        let group = |value: Value| match self.function.dfg.insts[self.maker(value)?] {
            InstructionData::UnaryConst { constant_handle, .. } => {
                Some(self.function.dfg.constants.get(constant_handle).as_slice())
            }
            _ => None,
        };
        let [first, second] = match self.made_by_group_op(value, GroupOp::Join) {
            Some(join) => [group(self.operands(join)[0])?, group(self.operands(join)[1])?],
            None => [group(value)?; 2],
        };
        Some(std::array::from_fn(|byte| [first, second][byte / first.len()][byte % first.len()]))
    }
}

/// These need no instruction. A narrow integer is kept with zeroes above it, and only a splat reads a reduced one.
fn only_renames(opcode: Opcode) -> bool {
    matches!(opcode, Opcode::Bitcast | Opcode::Uextend | Opcode::Ireduce)
}
