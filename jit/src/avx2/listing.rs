//! A function's instructions as text.

use iced_x86::{FastFormatter, Instruction as X86};

use super::assemble::FIRST_LABEL;

/// Addresses in brackets without a register count from the first constant.
pub fn listing(instructions: &[X86]) -> String {
    let mut formatter = FastFormatter::new();
    formatter.options_mut().set_space_after_operand_separator(true);
    let mut text = String::new();
    for instruction in instructions {
        if let Some(block) = instruction.ip().checked_sub(FIRST_LABEL) {
            text += &format!("block{block}:\n");
        }
        let mut line = String::new();
        formatter.format(instruction, &mut line);
        if let Some(block) = instruction.near_branch_target().checked_sub(FIRST_LABEL) {
            let jump = line.split(' ').next().unwrap_or_default();
            line = format!("{jump} block{block}");
        }
        text += &format!("  {line}\n");
    }
    text
}
