# Muster reads /proc and control groups, and tunes glibc's allocator.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__GLIBC__ cstdlib MUSTER_HAS_GLIBC)
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR NOT MUSTER_HAS_GLIBC)
    message(FATAL_ERROR "Muster builds only on Linux with glibc. Elsewhere, use a container or a virtual machine.")
endif()
