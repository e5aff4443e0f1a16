//! Enumerants that suit a parameter, where the registry's groups are missing or too wide to be hit by chance.

use cullet::{
    AttachmentParameter, AttachmentPoint, BufferParameter, BufferTarget, CombineFunc, CombineOperand, CombineSource,
    FogMode, ImageTarget, InternalFormat, PixelFormat, PixelType, PointParameter, QueryObjectParameter, QueryTarget,
    TexEnvMode, TexEnvParameter, TexEnvTarget, TexGenMode, TexParameter, TextureFilter, TextureTarget, TextureWrap,
};

use crate::Choices;

fn any<E: TryFrom<u32> + Into<u32> + 'static>(choices: &mut Choices) -> u32 {
    choices.any::<E>().into()
}

pub(super) fn fitting(choices: &mut Choices, command: &str, parameter: &str) -> Option<u32> {
    let has = |word| command.contains(word);
    let is_usual = choices.flag();
    Some(match parameter {
        "target" if has("TexEnv") => any::<TexEnvTarget>(choices),
        "target" if has("TexParameter") || has("BindTexture") || has("Mipmap") => any::<TextureTarget>(choices),
        "target" if has("MultiTex") => u32::from(CombineSource::Texture0) + choices.below(5),
        "target" if has("Buffer") => any::<BufferTarget>(choices),
        "target" if has("Query") => any::<QueryTarget>(choices),
        "target" if has("Framebuffer") => return None,
        "target" | "textarget" if has("Tex") && choices.one_in(4) => any::<ImageTarget>(choices),
        "target" | "textarget" if has("1D") => ImageTarget::Texture1D.into(),
        "target" | "textarget" if has("3D") => ImageTarget::Texture3D.into(),
        "target" | "textarget" if has("Tex") => ImageTarget::Texture2D.into(),
        "attachment" if is_usual => AttachmentPoint::Color0.into(),
        "attachment" => any::<AttachmentPoint>(choices),
        "internalformat" => any::<InternalFormat>(choices),
        "format" | "type" if !(has("Image") || has("Pixels")) || has("CopyPixels") => return None,
        "format" if is_usual => PixelFormat::Rgba.into(),
        "format" => any::<PixelFormat>(choices),
        "type" if is_usual => PixelType::UnsignedByte.into(),
        "type" => any::<PixelType>(choices),
        "pname" if has("TexEnv") => any::<TexEnvParameter>(choices),
        "pname" if has("TexParameter") => any::<TexParameter>(choices),
        "pname" if has("PointParameter") => any::<PointParameter>(choices),
        "pname" if has("BufferParameter") => any::<BufferParameter>(choices),
        "pname" if has("QueryObject") => any::<QueryObjectParameter>(choices),
        "pname" if has("AttachmentParameter") => any::<AttachmentParameter>(choices),
        "param" if has("TexEnv") => {
            choices.pick(&[any::<TexEnvMode>, any::<CombineFunc>, any::<CombineSource>, any::<CombineOperand>])(choices)
        }
        "param" if has("TexParameter") => choices.pick(&[any::<TextureFilter>, any::<TextureWrap>])(choices),
        "param" if has("TexGen") => any::<TexGenMode>(choices),
        "param" if has("Fog") => any::<FogMode>(choices),
        _ => return None,
    })
}
