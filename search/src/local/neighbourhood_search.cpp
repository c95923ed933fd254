#include <foothold/detail/local_engine.hpp>

#include <memory>

#include "rebuilder.hpp"

namespace foothold::detail {
namespace local {
namespace {

class RebuildingWorker final : public Worker {
 public:
  RebuildingWorker(Gecode::Space* root, const Options& options)
      : Worker(root, options, Goal::better_solutions), random_(options.seed) {}

 private:
  void start() override {
    rebuilder_.reset();
    host_ =
        std::make_unique<Host>(Host{root(), model(), options(), counts(), random_, [this] { return should_stop(); }});
    rebuilder_ = std::make_unique<Rebuilder>(*host_);
  }

  SpacePtr search() override {
    SpacePtr solution =
        rebuilder_->run(options().stop != nullptr ? Dive::unlimited : counts().propagate + Rebuilder::patience);
    if (!solution && !rebuilder_->proved_no_more()) give_up();
    return solution;
  }

  void tightened(const Gecode::Space& best) override { rebuilder_->follow(best); }

  Random random_;
  std::unique_ptr<Host> host_;
  std::unique_ptr<Rebuilder> rebuilder_;
};

}  // namespace
}  // namespace local

Worker* make_neighbourhood_search(Gecode::Space* root, const Options& options, Goal /*goal*/) {
  return new local::RebuildingWorker(root, options);
}

}  // namespace foothold::detail
