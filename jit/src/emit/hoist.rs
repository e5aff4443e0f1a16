//! Moves what does not change in a loop out of it.

use std::collections::{HashMap, HashSet};

use cranelift_codegen::ir::{Block, Function, Inst, Opcode, SourceLoc, Value, ValueDef};

/// Kernels have no source, so an instruction's place in it is free to say that it was moved.
const HOISTED: u32 = 1;

/// Moves instructions of the blocks from `first` on in front of `before`, if their operands are all made outside those
/// blocks. Of several that are alike, other than shuffles and calls, one is kept.
pub fn hoist(function: &mut Function, first: Block, before: Inst) {
    let blocks: Vec<Block> = std::iter::successors(Some(first), |&block| function.layout.next_block(block)).collect();
    let inside: HashSet<Block> = blocks.iter().copied().collect();
    let instructions: Vec<Inst> = blocks.iter().flat_map(|&block| function.layout.block_insts(block)).collect();
    let mut moved = HashMap::new();
    for inst in instructions {
        let is_inside = |value: Value| inside.contains(&block_of(function, value));
        if !may_move(function, inst) || function.dfg.inst_args(inst).iter().copied().any(is_inside) {
            continue;
        }
        function.layout.remove_inst(inst);
        for place in 0..function.dfg.inst_args(inst).len() {
            function.dfg.inst_args_mut(inst)[place] = function.dfg.resolve_aliases(function.dfg.inst_args(inst)[place]);
        }
        let result_type = function.dfg.value_type(function.dfg.first_result(inst));
        match *moved.entry((function.dfg.insts[inst], result_type)).or_insert(inst) {
            alike if alike != inst => function.dfg.replace_with_aliases(inst, alike),
            _ => {
                function.layout.insert_inst(inst, before);
                function.set_srcloc(inst, SourceLoc::new(HOISTED));
            }
        }
    }
}

#[cfg(all(target_arch = "x86_64", unix))]
pub fn is_hoisted(function: &Function, inst: Inst) -> bool {
    function.srcloc(inst).bits() == HOISTED
}

/// A stack slot is written in the loop, so its address must count as changing. Then no load from it moves.
fn may_move(function: &Function, inst: Inst) -> bool {
    function.dfg.has_results(inst) && function.dfg.insts[inst].opcode() != Opcode::StackAddr
}

fn block_of(function: &Function, value: Value) -> Block {
    match function.dfg.value_def(value) {
        ValueDef::Param(block, _) => block,
        definition => function.layout.inst_block(definition.unwrap_inst()).expect("an operand is in the function"),
    }
}
