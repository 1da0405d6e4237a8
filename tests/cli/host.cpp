// The command, with problems and solvers that are awkwardly named or that misbehave.
#include <cstdlib>
#include <locale>
#include <stdexcept>

#include <sparsop/cli/command_line.hpp>
#include <sparsop/solvers/own_solver.hpp>
#include <sparsop/sparco/definition.hpp>

using namespace sparsop;

static void shrink(SolverTask<double>& task) {
  task.move_to(task.prox(task.b(), task.lambda().value_or(0)));
}

static sparco::Instance three_numbers(sparco::Inputs& /*inputs*/) {
  return {.x0 = Vector<double>{{3, -4, 0.5}}, .sigma = 1.5};
}

int main(int argc, char** argv) {
  if (std::getenv("LOCPATH") != nullptr) std::locale::global(std::locale(""));
  sparco::register_problem({.name = "<img src=x onerror=alert(1)>",
                            .description = "</p><script>document.title='run'</script>",
                            .citations = {"<a href=\"x\">Author &amp; Co</a>"}},
                           three_numbers);
  sparco::register_problem({.name = "unbuildable"}, [](sparco::Inputs&) -> sparco::Instance {
    throw std::runtime_error("no data today");
  });
  register_solver({.name = "=1+\"<b>\"", .formulations = {"lambda"}}, shrink);
  register_solver({.name = "thrower", .formulations = {"sigma"}},
                  [](SolverTask<double>&) { throw std::runtime_error("one, two\n<i>three</i>"); });
  register_solver({.name = "quitter", .formulations = {"sigma"}},
                  [](SolverTask<double>& task) { task.move_to(task.b()); });
  return cli::run(argc, argv);
}
