//! A drop-in libOSMesa that draws with Cullet
