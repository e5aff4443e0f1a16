//! Sets how the shared library is linked.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        return;
    }
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libOSMesa.so.8");
    // Worker threads outlive `dlclose`, so their code must stay mapped.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    // `OSMesaGetProcAddress` must return this library's functions even where libGL was loaded first.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-Bsymbolic-functions");
}
