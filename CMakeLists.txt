cmake_minimum_required(VERSION 3.20)
project(bedcore LANGUAGES CXX)

option(BEDCORE_PYTHON "Build the Python module" ON)
option(BEDCORE_TESTS "Build the C++ unit tests" OFF)
option(BEDCORE_OPENMP "Use OpenMP where the compiler has it" ON)
option(BEDCORE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(MSVC)
    add_compile_options(/W3 /utf-8)
else()
    # Fused operations would round the model's floors and ceilings differently on some processors.
    add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno -fno-trapping-math)
endif()
if(BEDCORE_SANITIZE)
    add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB core_sources CONFIGURE_DEPENDS
    cpp/*.cpp cpp/support/*.cpp cpp/model/*.cpp cpp/lattice/*.cpp cpp/solver/*.cpp cpp/simulation/*.cpp
    cpp/daily/*.cpp cpp/ordinary/*.cpp cpp/forecast/*.cpp)
add_library(bedcore STATIC ${core_sources} cpp/kernels/dispatch.cpp cpp/kernels/plain.cpp)
target_include_directories(bedcore PUBLIC cpp)

# Only this one file may use AVX2, and dispatch.cpp asks the processor before calling into it.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
    #if !defined(__x86_64__) && !defined(_M_X64)
    #error
    #endif
    int main() {}]] BEDCORE_X86_64)
if(BEDCORE_X86_64)
    target_sources(bedcore PRIVATE cpp/kernels/avx2.cpp)
    target_compile_definitions(bedcore PRIVATE BEDCORE_AVX2)
    if(MSVC)
        set_source_files_properties(cpp/kernels/avx2.cpp PROPERTIES COMPILE_OPTIONS /arch:AVX2)
    else()
        set_source_files_properties(cpp/kernels/avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
    endif()
endif()

if(BEDCORE_OPENMP)
    find_package(OpenMP COMPONENTS CXX)
    if(OpenMP_CXX_FOUND)
        target_link_libraries(bedcore PUBLIC OpenMP::OpenMP_CXX)
    endif()
endif()

if(BEDCORE_PYTHON)
    find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
    find_package(pybind11 CONFIG REQUIRED)
    file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
    # Symbols stay, so that a profiler or a disassembler can name the loops of an installed wheel.
    pybind11_add_module(_core NO_EXTRAS ${binding_sources})
    target_link_libraries(_core PRIVATE bedcore)
    install(TARGETS _core DESTINATION bedcore)
endif()

if(BEDCORE_TESTS)
    enable_testing()
    add_subdirectory(tests/cpp)
endif()
