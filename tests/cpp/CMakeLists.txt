find_package(doctest QUIET)
if(NOT doctest_FOUND)
    include(FetchContent)
    FetchContent_Declare(doctest GIT_REPOSITORY https://github.com/doctest/doctest.git GIT_TAG v2.4.12)
    FetchContent_MakeAvailable(doctest)
endif()

file(GLOB test_files CONFIGURE_DEPENDS test_*.cpp)
add_executable(core_tests main.cpp ${test_files})
target_link_libraries(core_tests PRIVATE bedcore doctest::doctest)

# Each test_NAME.cpp holds the suite NAME.
foreach(file ${test_files})
    string(REGEX REPLACE "^.*/test_(.*)\\.cpp$" "\\1" suite ${file})
    add_test(NAME ${suite} COMMAND core_tests --test-suite=${suite})
endforeach()
add_test(NAME plain_kernels COMMAND core_tests --test-suite=kernels,solver,exact --test-case-exclude=*draft*,threads*)
set_tests_properties(plain_kernels PROPERTIES ENVIRONMENT BEDCORE_KERNELS=plain)
