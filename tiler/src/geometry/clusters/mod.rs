//! Takes one section of a clustered mesh through the position and cull stages, but for the clusters that cannot show.

mod facing;
mod linear;
mod order;
mod view;

use std::collections::TryReserveError;
use std::ops::Range;

use cullet_pipeline::{Attribute, Kind, LANES, PrimitiveList, ScreenVertex, Streams};

use self::order::Order;
use self::view::{Verdict, View};
use super::survivors::Survivors;
use super::{Draw, grow};
use crate::input::{BLOCK_VERTICES, Section};
use crate::{SpecialPath, Stats};

/// A block's part of [`Survivors::needed`].
type BlockMarks = [u8; BLOCK_VERTICES / LANES];
const UNUSED: BlockMarks = [0; _];
const USED: BlockMarks = [1; _];

/// One thread's working memory. It grows to fit the largest section.
pub(super) struct SectionStages {
    /// The stretches of the section's primitives that may show.
    stretches: Vec<Range<usize>>,
    blocks: Vec<BlockMarks>,
    /// 0, 1, 2 and so on: the indices of the section's own array of positions.
    counting: Vec<u32>,
    screen: Vec<ScreenVertex>,
    culled: Box<PrimitiveList>,
    order: Order,
}

impl SectionStages {
    pub fn new() -> Self {
        Self {
            stretches: Vec::new(),
            blocks: Vec::new(),
            counting: Vec::new(),
            screen: Vec::new(),
            culled: bytemuck::zeroed_box(),
            order: Order::default(),
        }
    }

    pub fn reserve(&mut self, section: &Section) -> Result<(), TryReserveError> {
        let positions = section.indices.len();
        self.stretches.clear();
        self.stretches.try_reserve(section.clusters.len())?;
        self.counting.try_reserve(positions.saturating_sub(self.counting.len()))?;
        self.counting.extend(self.counting.len() as u32..positions as u32);
        grow(&mut self.blocks, positions / BLOCK_VERTICES)?;
        grow(&mut self.screen, positions)?;
        self.order.reserve(section.numbers.len())
    }

    /// What is left of a section after culling, if anything. [`Self::reserve`] must come first.
    pub fn run<'a>(&'a mut self, draw: &Draw, section: &'a Section, stats: &mut Stats) -> Option<Survivors<'a>> {
        self.choose_clusters(draw, section, stats);
        if self.stretches.is_empty() {
            return None;
        }
        let any_outside = self.position(draw, section, stats);
        let keeps_order = draw.has_varyings() || order::shows(&draw.program.keys);
        stats.paths.note_if(!keeps_order, SpecialPath::AnyOrder);
        let count = self.cull(draw, section, keeps_order, stats);

        // The varying stage needs whole vertices. Without it, any vertex at the right position will do.
        let seams = section.seams.as_ref().filter(|_| draw.has_varyings());
        if keeps_order {
            self.order.close_gaps(section.numbers.len(), seams);
        }
        let positions = section.indices.len();
        (count > 0).then(|| Survivors {
            primitives: self.order.survivors(),
            count,
            indices: &section.indices,
            screen: &self.screen[..positions],
            seams,
            needed: self.blocks[..positions / BLOCK_VERTICES].as_flattened_mut(),
            any_outside,
        })
    }

    /// Finds the primitives that may show and the blocks that they use, and counts the others.
    fn choose_clusters(&mut self, draw: &Draw, section: &Section, stats: &mut Stats) {
        let keys = &draw.program.keys;
        let blocks = &mut self.blocks[..section.indices.len() / BLOCK_VERTICES];
        let mut outside = 0;
        let mut facing_away = 0;
        match View::new(keys, &draw.uniforms, &section.bounds) {
            None => {
                blocks.fill(USED);
                self.stretches.extend((!section.numbers.is_empty()).then_some(0..section.numbers.len()));
            }
            Some(view) if view.excludes(&section.bounds) => outside = section.numbers.len(),
            Some(view) => {
                blocks.fill(UNUSED);
                for cluster in &section.clusters {
                    match view.judge(cluster) {
                        Verdict::Outside => outside += cluster.primitives.len(),
                        Verdict::FacesAway => facing_away += cluster.primitives.len(),
                        Verdict::MayShow => {
                            append(&mut self.stretches, widened(&cluster.primitives));
                            for &block in &section.blocks[widened(&cluster.blocks)] {
                                blocks[usize::from(block)] = USED;
                            }
                        }
                    }
                }
            }
        }
        stats.paths.note_if(outside > 0, SpecialPath::ClusterOutside);
        stats.paths.note_if(facing_away > 0, SpecialPath::ClusterFacesAway);
        if keys.kind == Kind::Triangle {
            stats.facets_clipped += outside as u64;
            stats.facets_culled += facing_away as u64;
        }
    }

    /// Runs the position stage on the blocks in use. Returns whether any vertex is outside the clip volume.
    fn position(&mut self, draw: &Draw, section: &Section, stats: &mut Stats) -> bool {
        let mut streams = Streams::default();
        let position = Attribute::POSITION.index();
        let (stream, indices) = match &section.positions {
            Some(copy) => (copy.positions(), &self.counting),
            None => (draw.streams[position], &section.indices),
        };
        streams[position] = stream;
        let draw = Draw { streams: &streams, ..*draw };

        let mut any_outside = false;
        let mut start = 0;
        for alike in self.blocks[..section.indices.len() / BLOCK_VERTICES].chunk_by(|a, b| a == b) {
            let end = start + alike.len() * BLOCK_VERTICES;
            if alike[0] == USED {
                let screen = &mut self.screen[start..end];
                any_outside |= draw.position(&indices[start..end], screen, &mut stats.interpreted);
            }
            start = end;
        }
        any_outside
    }

    /// Runs the cull stage on the stretches, and hands the survivors to `order`. Returns how many there are.
    fn cull(&mut self, draw: &Draw, section: &Section, keeps_order: bool, stats: &mut Stats) -> usize {
        let mut total = 0;
        for stretch in &self.stretches {
            for first in stretch.clone().step_by(Section::TAGS) {
                let count = Section::TAGS.min(stretch.end - first);
                // Whatever follows serves as padding.
                let padded = &section.primitives[first..first + count.next_multiple_of(LANES)];
                let survivors = if draw.program.keys.kind == Kind::Triangle {
                    let count = draw.cull(padded, count, &self.screen, &mut self.culled, stats);
                    &self.culled[..count]
                } else {
                    &padded[..count]
                };
                if keeps_order {
                    self.order.put(survivors, first, &section.numbers);
                } else {
                    self.order.append(survivors, total);
                }
                total += survivors.len();
            }
        }
        total
    }
}

fn widened(range: &Range<u16>) -> Range<usize> {
    range.start.into()..range.end.into()
}

fn append(stretches: &mut Vec<Range<usize>>, next: Range<usize>) {
    match stretches.last_mut() {
        Some(last) if last.end == next.start => last.end = next.end,
        _ => stretches.push(next),
    }
}
