#include "cli/ranks.hpp"

#ifdef FOOTHOLD_HAS_MPI
#include <foothold/mpi.hpp>
#endif

#include <csignal>
#include <cstdlib>
#include <string_view>

#include "formats/input_error.hpp"

namespace foothold::cli {
namespace {

/// Starting MPI takes a good part of a second, so it is done only where a launcher has started several processes.
bool has_company() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* size = std::getenv(name);
    if (size != nullptr) return std::string_view(size) != "1";
  }
  return std::getenv("PMIX_RANK") != nullptr;
}

#ifdef FOOTHOLD_HAS_MPI

/// Open MPI spends 0.2 s looking for network fabrics, which ranks on one machine do not need. The user's choice stands.
void skip_fabrics_on_one_machine() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* local = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (all != nullptr && local != nullptr && std::string_view(all) == local) setenv("OMPI_MCA_pml", "ob1", 0);
}

int work_for_first_rank(const models::Loader& load, const models::RunSettings& settings) {
  const models::Task task = models::task_of(load());
  // A launcher passes Ctrl-C to all. The first rank then reports, and dismisses the others.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  delete settings.engine->make(task, settings.options)->next();
  return EXIT_SUCCESS;
}

int run_in_company(const models::Loader& load, models::RunSettings settings, models::Reporter& reporter) {
  const models::EngineKind kind = settings.engine->kind;
  if (kind != models::EngineKind::systematic && kind != models::EngineKind::portfolio) {
    throw models::InputError("--engine", "under mpirun, use auto or one of Foothold's tree searches, such as learning");
  }
  skip_fabrics_on_one_machine();
  int granted = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
  settings.options = on_ranks(settings.options);
  const int status =
      settings.options.ranks->rank() == 0 ? models::run(load, settings, reporter) : work_for_first_rank(load, settings);
  MPI_Finalize();
  return status;
}

#else

int run_in_company(const models::Loader& /*load*/, const models::RunSettings& /*settings*/,
                   models::Reporter& /*reporter*/) {
  throw models::InputError("this foothold was built without MPI; install libopenmpi-dev and build it again");
}

#endif

}  // namespace

int run_on_ranks(const models::Loader& load, const models::RunSettings& settings, models::Reporter& reporter) {
  return has_company() ? run_in_company(load, settings, reporter) : models::run(load, settings, reporter);
}

}  // namespace foothold::cli
