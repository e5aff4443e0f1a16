//! The `glX` names of extensions that Cullet does not advertise. Programs may be linked to them all the same.
//!
//! Each does nothing and returns its failure. They declare no parameters, since C's callers clean up their own.

use cullet_abi_gl::settings;
use cullet_abi_gl::table::{EntryPoint, Table};

use crate::consts::GLX_NO_EXTENSION;

macro_rules! refuse {
    ($($failure:expr => { $($name:ident)+ })+) => {
        $($(
            #[unsafe(no_mangle)]
            pub extern "C" fn $name() -> i64 {
                settings::explain(stringify!($name), &"Cullet does not have this function");
                $failure.into()
            }
        )+)+

        pub const TABLE: Table = &[&[$($(EntryPoint::new(stringify!($name), $name as *const ())),+),+]];
    };
}

refuse! {
    // These return a status, in which zero is success.
    GLX_NO_EXTENSION => {
        glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV
        glXBindVideoImageNV glXChannelRectSGIX glXChannelRectSyncSGIX glXDestroyHyperpipeConfigSGIX
        glXGetFBConfigAttribSGIX glXGetVideoDeviceNV glXGetVideoInfoNV glXGetVideoSyncSGI glXHyperpipeAttribSGIX
        glXHyperpipeConfigSGIX glXQueryChannelDeltasSGIX glXQueryChannelRectSGIX glXQueryContextInfoEXT
        glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX glXQueryVideoCaptureDeviceNV glXReleaseVideoDeviceNV
        glXReleaseVideoImageNV glXSendPbufferToVideoNV glXWaitVideoSyncSGI
    }
    0 => {
        glXAllocateMemoryNV glXAssociateDMPbufferSGIX glXBindSwapBarrierNV glXBindSwapBarrierSGIX glXBindTexImageEXT
        glXBlitContextFramebufferAMD glXChooseFBConfigSGIX glXCopyBufferSubDataNV glXCopyImageSubDataNV
        glXCopySubBufferMESA glXCreateAssociatedContextAMD glXCreateAssociatedContextAttribsAMD
        glXCreateContextWithConfigSGIX glXCreateGLXPbufferSGIX glXCreateGLXPixmapMESA glXCreateGLXPixmapWithConfigSGIX
        glXCreateGLXVideoSourceSGIX glXCushionSGI glXDelayBeforeSwapNV glXDeleteAssociatedContextAMD
        glXDestroyGLXPbufferSGIX glXDestroyGLXVideoSourceSGIX glXEnumerateVideoCaptureDevicesNV
        glXEnumerateVideoDevicesNV glXFreeContextEXT glXFreeMemoryNV glXGetAGPOffsetMESA glXGetContextGPUIDAMD
        glXGetContextIDEXT glXGetCurrentAssociatedContextAMD glXGetCurrentDisplayEXT glXGetCurrentReadDrawableSGI
        glXGetDriverConfig glXGetFBConfigFromVisualSGIX glXGetGPUIDsAMD glXGetGPUInfoAMD glXGetMscRateOML
        glXGetRefreshRateSGI glXGetScreenDriver glXGetSelectedEventSGIX glXGetSyncValuesOML glXGetTransparentIndexSUN
        glXGetVisualFromFBConfigSGIX glXImportContextEXT glXJoinSwapGroupNV glXJoinSwapGroupSGIX
        glXLockVideoCaptureDeviceNV glXMakeAssociatedContextCurrentAMD glXMakeCurrentReadSGI glXNamedCopyBufferSubDataNV
        glXQueryCurrentRendererIntegerMESA glXQueryCurrentRendererStringMESA glXQueryFrameCountNV glXQueryGLXPbufferSGIX
        glXQueryHyperpipeConfigSGIX glXQueryHyperpipeNetworkSGIX glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV
        glXQueryRendererIntegerMESA glXQueryRendererStringMESA glXQuerySwapGroupNV glXReleaseBuffersMESA
        glXReleaseTexImageEXT glXReleaseVideoCaptureDeviceNV glXResetFrameCountNV glXSelectEventSGIX glXSet3DfxModeMESA
        glXSwapBuffersMscOML glXWaitForMscOML glXWaitForSbcOML
    }
}
