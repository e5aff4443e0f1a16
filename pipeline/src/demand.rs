//! Which attributes can affect a draw. The keys leave out the others' arrays, and the front end never looks at them.

use crate::{
    Argument, Attribute, Combine, Combiner, FragmentKey, Kind, LightingKey, Side, Source, StateKey, TEXTURE_UNITS,
    TexGen, Varyings, VertexKey,
};

/// What is wanted of the vertex stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    /// The values that are interpolated or reported.
    pub varyings: Varyings,
    /// The primary colour shows in the result. A texture that replaces it hides it, though it stays a varying.
    pub primary_color: bool,
    /// For each unit, whether point sprites replace all that the vertices give it.
    pub sprite_coords: [bool; TEXTURE_UNITS],
}

impl Demand {
    /// What drawing primitives of one kind in this state wants.
    pub fn of(state: &StateKey, kind: Kind) -> Self {
        let fragment = without_unseen_color(&state.fragment);
        let varyings = Varyings {
            colors: u8::from(fragment.needs_color()) + u8::from(fragment.color_sum),
            tex_coords: fragment.textures.map(|stage| stage.map_or([false; 4], |stage| stage.sampler.components())),
            fog: fragment.fog.is_some(),
        };
        let sides = [state.primitive.facing.front, state.primitive.facing.back];
        let draws_only_points = match kind {
            Kind::Triangle => sides.into_iter().flatten().all(|drawn| drawn == Kind::Point),
            _ => kind == Kind::Point,
        };
        let sprite = state.primitive.point_sprite.filter(|_| draws_only_points);
        Self {
            varyings,
            primary_color: fragment.needs_color() && primary_color_shows(&fragment),
            sprite_coords: sprite.map(|sprite| sprite.replaces_coords).unwrap_or_default(),
        }
    }

    /// Whether meeting it takes an attribute's values.
    pub fn reads(&self, vertex: &VertexKey, kind: Kind, attribute: Attribute) -> bool {
        let secondary_color = self.varyings.colors > 1;
        let lighting = vertex.lighting.as_ref().filter(|_| self.primary_color || secondary_color);
        let uses_normal =
            |source| matches!(source, Some(TexGen::SphereMap | TexGen::ReflectionMap | TexGen::NormalMap));
        match attribute {
            Attribute::POSITION => true,
            Attribute::NORMAL => {
                lighting.is_some() || (0..TEXTURE_UNITS).any(|unit| self.coord_sources(vertex, unit).any(uses_normal))
            }
            Attribute::COLOR => lighting.map_or(self.primary_color, |lighting| tracks_color(lighting, kind)),
            Attribute::SECONDARY_COLOR => secondary_color && lighting.is_none(),
            Attribute::FOG_COORD => self.varyings.fog && vertex.fog_coord,
            _ => match (0..TEXTURE_UNITS).find(|&unit| attribute == Attribute::tex_coord(unit)) {
                Some(unit) => self.coord_sources(vertex, unit).any(|source| source.is_none()),
                // The rest are materials.
                None => lighting.is_some(),
            },
        }
    }

    /// How each coordinate that matters to a unit is generated, or `None` where it is the attribute's.
    fn coord_sources(&self, vertex: &VertexKey, unit: usize) -> impl Iterator<Item = Option<TexGen>> {
        let key = vertex.tex_coords[unit];
        let wanted = if self.sprite_coords[unit] { [false; 4] } else { self.varyings.tex_coords[unit] };
        let is_mixed_by_matrix = key.matrix && wanted != [false; 4];
        (0..4).filter(move |&axis| wanted[axis] || is_mixed_by_matrix).map(move |axis| key.generate[axis])
    }
}

/// Drops the work on a colour that nothing looks at.
pub(crate) fn without_unseen_color(fragment: &FragmentKey) -> FragmentKey {
    let mut fragment = *fragment;
    if fragment.color.is_none() {
        fragment.color_sum = false;
        fragment.fog = None;
    }
    if !fragment.needs_color() {
        fragment.textures = [None; TEXTURE_UNITS];
        fragment.alpha_to_one = false;
    }
    fragment
}

fn tracks_color(lighting: &LightingKey, kind: Kind) -> bool {
    let tracks = |side: Side| lighting.tracks_color[side as usize].contains(&true);
    // Points and lines always show their front.
    let shows_back = lighting.two_sided && kind == Kind::Triangle;
    tracks(Side::Front) || (shows_back && tracks(Side::Back))
}

/// Follows the primary colour through the texture stages, to see whether any of it comes out.
fn primary_color_shows(fragment: &FragmentKey) -> bool {
    let (mut in_rgb, mut in_alpha) = (true, true);
    for stage in fragment.textures.iter().flatten() {
        let passes_it_on = |combiner: &Combiner, is_for_alpha: bool| {
            let holds_it = |argument: &Argument| match argument.source {
                Source::Primary => true,
                Source::Previous if is_for_alpha || argument.alpha => in_alpha,
                Source::Previous => in_rgb,
                Source::Texture(_) | Source::Constant => false,
            };
            combiner.arguments[..combiner.function.arity()].iter().any(holds_it)
        };
        let rgb = passes_it_on(&stage.rgb, false);
        in_alpha = if stage.rgb.function == Combine::Dot3Rgba { rgb } else { passes_it_on(&stage.alpha, true) };
        in_rgb = rgb;
    }
    in_rgb || in_alpha
}
