#include "bindings/bindings.h"
#include "kernels/kernels.h"

PYBIND11_MODULE(_core, module) {
    module.doc() = "The solver and simulator. Private: its callers check all input.";
    module.attr("KERNELS") = bedcore::kernels().name;
    module.attr("OPENMP") = bedcore::has_openmp();
    module.def("default_threads", [] { return bedcore::Work().threads(); });
    bedcore::bindings::bind_model(module);
    bedcore::bindings::bind_policy(module);
    bedcore::bindings::bind_simulation(module);
    bedcore::bindings::bind_daily(module);
    bedcore::bindings::bind_ordinary(module);
    bedcore::bindings::bind_forecast(module);
}
