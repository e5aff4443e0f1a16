//! Instruction selection: from the IR's blocks to a machine [`Program`].
//!
//! It goes backward through the function. An operation becomes instructions only if a later one has asked for its
//! result in a register. That drops dead code, and also each load, constant or sum that its users have folded in.

use std::collections::HashMap;

use cranelift_codegen::entity::{EntitySet, SecondaryMap};
use cranelift_codegen::ir::{self, BlockCall, Function, Inst, Opcode, Value};
use iced_x86::Code;
use regalloc2::{Block, RegClass, VReg};

use super::machine::{Address, Base, BasicBlock, Instruction, Operand, Part, Program, VECTOR_BYTES};
use super::values::Values;

pub struct Selector<'f> {
    pub values: Values<'f>,
    /// The values that some instruction reads from a register.
    wanted: EntitySet<Value>,
    /// The instructions of the operation at hand.
    emitted: Vec<Instruction>,
    program: Program,
}

pub fn select(function: &Function) -> Program {
    let program = Program {
        virtual_registers: function.dfg.num_values(),
        stack_slots: function.sized_stack_slots.len(),
        ..Program::default()
    };
    let mut selector =
        Selector { values: Values::new(function), wanted: EntitySet::new(), emitted: Vec::new(), program };
    let order: Vec<ir::Block> = function.layout.blocks().collect();
    let mut bodies: HashMap<_, _> = order.iter().rev().map(|&block| (block, selector.select_block(block))).collect();

    // Values can be moved into a block's parameters only on a way that leads nowhere else. So each side of a branch
    // gets a block of its own, right after the branch. Most stay empty, and `assemble` leaves those out.
    let mut numbers = SecondaryMap::with_default(0);
    let mut next = 0;
    for &block in &order {
        numbers[block] = next;
        next += 1 + bodies[&block].sides.len();
    }
    let number_of = |call: &BlockCall| Block::new(numbers[call.block(&function.dfg.value_lists)]);
    for block in order {
        let Body { instructions, sides } = bodies.remove(&block).expect("every block has a body");
        let destinations = destinations(function, block);
        let successors = match sides.len() {
            0 => destinations.iter().map(number_of).collect(),
            count => (1..=count).map(|side| Block::new(numbers[block] + side)).collect(),
        };
        let is_entry = numbers[block] == 0;
        let params = if is_entry { &[] } else { function.dfg.block_params(block) };
        let params = params.iter().map(|&param| selector.name(param)).collect();
        selector.push_block(params, instructions, successors);
        for (jump, destination) in sides.into_iter().zip(destinations) {
            selector.push_block(Vec::new(), vec![jump], vec![number_of(destination)]);
        }
    }
    link_predecessors(&mut selector.program.blocks);
    selector.program
}

/// The instructions of one of the IR's blocks.
struct Body {
    instructions: Vec<Instruction>,
    /// If it ends in a branch, the jump that each side then takes.
    sides: Vec<Instruction>,
}

fn destinations(function: &Function, block: ir::Block) -> &[BlockCall] {
    let last = function.layout.last_inst(block).expect("a block has an end");
    function.dfg.insts[last].branch_destination(&function.dfg.jump_tables, &function.dfg.exception_tables)
}

fn link_predecessors(blocks: &mut [BasicBlock]) {
    for from in 0..blocks.len() {
        for to in blocks[from].successors.clone() {
            blocks[to.index()].predecessors.push(Block::new(from));
        }
    }
}

impl Selector<'_> {
    fn select_block(&mut self, block: ir::Block) -> Body {
        let function = self.values.function;
        let mut jumps: Vec<Instruction> = destinations(function, block).iter().map(|call| self.jump(call)).collect();
        let mut reversed = Vec::new();
        if jumps.len() == 1 {
            reversed.append(&mut jumps);
        }
        for inst in function.layout.block_insts(block).rev() {
            let is_wanted = function.dfg.inst_results(inst).iter().any(|&result| self.wanted.contains(result));
            if is_wanted || self.values.has_effect(inst) {
                self.select_operation(inst);
                reversed.extend(self.emitted.drain(..).rev());
            }
        }
        if function.layout.entry_block() == Some(block) {
            reversed.push(Instruction::Enter(self.name(function.dfg.block_params(block)[0])));
        }
        reversed.reverse();
        Body { instructions: reversed, sides: jumps }
    }

    fn jump(&mut self, call: &BlockCall) -> Instruction {
        let arguments = call.args(&self.values.function.dfg.value_lists).filter_map(|argument| argument.as_value());
        // A constant is not kept in a register for its users, so here it needs one of its own.
        Instruction::Jump(arguments.map(|argument| self.kept_register(argument)).collect())
    }

    fn select_operation(&mut self, inst: Inst) {
        let dfg = &self.values.function.dfg;
        let mut involved = dfg.inst_args(inst).iter().chain(dfg.inst_results(inst));
        match self.values.opcode(inst) {
            Opcode::Jump => {}
            Opcode::Brif => {
                let outcome = self.test(dfg.inst_args(inst)[0]);
                self.emitted.push(Instruction::Branch(outcome));
            }
            Opcode::Return => {
                let result = self.register(dfg.inst_args(inst)[0]);
                self.emitted.push(Instruction::Return(result));
            }
            _ if involved.any(|&value| dfg.value_type(value).is_vector()) => self.select_vector(inst),
            _ => self.select_scalar(inst),
        }
    }

    fn push_block(&mut self, params: Vec<VReg>, instructions: Vec<Instruction>, successors: Vec<Block>) {
        let first = self.program.instructions.len();
        self.program.instructions.extend(instructions);
        let instructions = first..self.program.instructions.len();
        self.program.blocks.push(BasicBlock { params, instructions, successors, predecessors: Vec::new() });
    }
}

/// What the tables of operations build their instructions with.
impl Selector<'_> {
    pub fn emit<const N: usize>(&mut self, code: Code, operands: [Operand; N]) {
        self.emitted.push(Instruction::Plain(code, operands.into_iter().collect()));
    }

    fn name(&self, value: Value) -> VReg {
        let value = self.values.original(value);
        let is_integer = self.values.function.dfg.value_type(value).is_int();
        VReg::new(value.as_u32() as usize, if is_integer { RegClass::Int } else { RegClass::Float })
    }

    /// The register for an operation's result.
    pub fn result(&self, inst: Inst) -> VReg {
        self.name(self.values.function.dfg.first_result(inst))
    }

    pub fn temporary(&mut self, class: RegClass) -> VReg {
        self.program.virtual_registers += 1;
        VReg::new(self.program.virtual_registers - 1, class)
    }

    /// The register that a value has from where it is made.
    fn kept_register(&mut self, value: Value) -> VReg {
        self.wanted.insert(self.values.original(value));
        self.name(value)
    }

    /// A register with a value in it. Most constants are made anew for each use, which leaves the registers to the rest.
    pub fn register(&mut self, value: Value) -> VReg {
        if let Some(integer) = self.values.integer_constant(value) {
            let register = self.temporary(RegClass::Int);
            self.load_integer(register, integer);
            register
        } else if let Some(bytes) = self.values.folded_constant(value) {
            let register = self.temporary(RegClass::Float);
            self.load_constant(register, bytes);
            register
        } else {
            self.kept_register(value)
        }
    }

    pub fn read(&mut self, value: Value, part: Part) -> Operand {
        Operand::Read(self.register(value), part)
    }

    pub fn constant(&mut self, bytes: [u8; VECTOR_BYTES]) -> Operand {
        let constants = &mut self.program.constants;
        let index = constants.iter().position(|&known| known == bytes).unwrap_or_else(|| {
            constants.push(bytes);
            constants.len() - 1
        });
        Operand::Memory(Address { base: Base::Constants, index: None, offset: (index * VECTOR_BYTES) as i64 })
    }
}
