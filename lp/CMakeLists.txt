find_package(PkgConfig REQUIRED)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET clp)

irops_add_module(lp)
target_link_libraries(irops_lp PUBLIC irops_parallel PRIVATE PkgConfig::CLP)
# The kernels pass wide vectors only between inlined functions, so the warning about their ABI does not apply.
# Without fused multiply-add every instruction set rounds alike, and a seed gives the same plan on every machine.
target_compile_options(irops_lp PRIVATE -Wno-psabi -ffp-contract=off)
