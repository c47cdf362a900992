// A recursion ends if some measure of its arguments falls at each call and stays above a bound. If
// it falls at some calls and rises at none, another measure may serve for the rest.

#include "prove/termination.hpp"

#include <algorithm>
#include <array>

#include "expr/logic.hpp"
#include "language/environment.hpp"
#include "prove/decide_one.hpp"
#include "prove/recurrences/recurrences.hpp"

namespace proviso {
namespace {

/// A body may share its parts, and so have exponentially many paths.
constexpr std::size_t max_call_paths = 20'000;
constexpr std::size_t max_distinct_calls = 64;

/// A call, and the points at which it is made.
struct CallSite {
  Claim region;
  std::vector<Expr> arguments;
};

/// Finds the calls of one function.
class CallSites {
 public:
  explicit CallSites(Expr function) : function_(std::move(function)) {}

  void collect(const Expr& expr, const Claim& region) {
    if (!has_call(expr) || ++paths_ > max_call_paths) {
      return;
    }
    const std::span<const Expr> parts = expr.parts();
    if (is_function_call(expr)) {
      const FunctionCall call = call_in(expr);
      std::ranges::for_each(call.arguments, [&](const Expr& inner) { collect(inner, region); });
      if (call.function == function_) {
        found.push_back({region, call.arguments});
      }
    } else if (expr.op() == Op::binder) {
      collect(parts[0] + parts[1], region);
      Claim inner = region;
      inner.variables.push_back(range_of(expr, "#i" + std::to_string(region.variables.size())));
      collect(body_at(expr, Expr::variable(inner.variables.back().name)), inner);
    } else if (expr.op() == Op::choice) {
      collect(parts[0], region);
      collect(parts[1], given(region, parts[0]));
      collect(parts[2], given(region, negation(parts[0])));
    } else if (expr.op() == Op::all || expr.op() == Op::any) {
      collect(parts[0], region);
      collect(parts[1], given(region, expr.op() == Op::all ? parts[0] : negation(parts[0])));
    } else {
      std::ranges::for_each(parts, [&](const Expr& part) { collect(part, region); });
    }
  }

  [[nodiscard]] bool is_complete() const { return paths_ <= max_call_paths; }

  std::vector<CallSite> found;
  /// The margins of the tests on the way to them.
  std::vector<Expr> tests;

 private:
  [[nodiscard]] bool has_call(const Expr& expr) const {
    return function_.op() == Op::variable ? expr.mentions(function_.name())
                                          : proof::has_recursion(expr);
  }

  Claim given(Claim region, const Expr& test) {
    for (const Fact& fact : conjuncts_of(test)) {
      if (!has_call(fact.expr) && !proof::has_recursion(fact.expr)) {
        region.assumptions.push_back(
            comparison_in(Expr::apply(Operation(fact.signs), {&fact.expr, 1})));
      }
    }
    for (const Expr& node : all_parts(test)) {
      if (node.op() == Op::truth && !has_call(node) &&
          std::ranges::count(tests, node.parts()[0]) == 0) {
        tests.push_back(node.parts()[0]);
      }
    }
    return region;
  }

  Expr function_;
  std::size_t paths_ = 0;
};

/// The values of the tested arguments on which a recursion may end.
struct ArgumentDomain {
  std::string_view wording;
  bool integer = true;
  std::optional<int> least{};
  /// Whether the second is at most the first, as in Pascal's triangle.
  bool is_ordered = false;
};
constexpr std::array<ArgumentDomain, 5> argument_domains{
    {{"integers"},
     {"real numbers", false},
     {"integers from 0 on", true, 0},
     {"integers from 1 on", true, 1},
     {"integers from 0 on, the second at most the first", true, 0, true}}};

class Termination {
 public:
  Termination(const Expr& function, const Claim& outer, const ProveOptions& options)
      : options_(options),
        self_(Expr::variable("#self")),
        sites_(self_),
        outer_count_(outer.variables.size()) {
    options_.margins = options_.keep_evidence = false;
    options_.statistics = nullptr;
    options_.without.clear();
    Claim region{outer.variables, outer.assumptions, {}};
    std::erase_if(region.assumptions,
                  [](const Comparison& link) { return proof::has_recursion(link.margin()); });
    for (std::size_t i = 0; i < arity_of(function); ++i) {
      region.variables.push_back({"#a" + std::to_string(i), false, {}, {}, {}});
      parameters_.push_back(Expr::variable(region.variables.back().name));
    }
    sites_.collect(unfolded_call(function_call(function, parameters_), self_).value(), region);
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const auto tests_it = [&](const Expr& test) { return test.mentions(parameters_[i].name()); };
      const auto moves_it = [&](const CallSite& site) {
        return site.arguments[i] != parameters_[i];
      };
      if (std::ranges::any_of(sites_.tests, tests_it) &&
          std::ranges::any_of(sites_.found, moves_it)) {
        counters_.push_back(i);
      }
    }
    const std::vector<std::size_t> tested = counters_;
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      const auto feeds = [&](const CallSite& site) {
        return site.arguments[i] != parameters_[i] &&
               std::ranges::any_of(tested, [&](std::size_t j) {
                 return site.arguments[j].mentions(parameters_[i].name());
               });
      };
      if (std::ranges::count(tested, i) == 0 && std::ranges::any_of(sites_.found, feeds)) {
        counters_.push_back(i);
      }
    }
  }

  /// Whether the counters at this call may lie outside the domain. With `surely`, they do.
  [[nodiscard]] bool leaves(const CallSite& site, const ArgumentDomain& domain, bool surely) const {
    std::vector<Comparison> links = within(site.arguments, domain);
    for (const std::size_t i : domain.integer ? counters_ : std::vector<std::size_t>()) {
      links.push_back({floor(site.arguments[i]), Relation::equal, site.arguments[i]});
    }
    return std::ranges::any_of(links, [&](const Comparison& link) {
      const Verdict verdict = verdict_on(site.region, link);
      return surely ? verdict == Verdict::fails : verdict != Verdict::holds;
    });
  }

  [[nodiscard]] bool ends_on(const ArgumentDomain& domain) const {
    std::vector<CallSite> open = sites_.found;
    if (!sites_.is_complete() || (domain.is_ordered && counters_.size() != 2)) {
      return false;
    }
    for (CallSite& site : open) {
      std::ranges::copy(within(parameters_, domain), std::back_inserter(site.region.assumptions));
      for (const std::size_t i : counters_) {
        site.region.variables[outer_count_ + i].integer = domain.integer;
      }
      if (leaves(site, domain, false)) {
        return false;
      }
    }
    std::vector<Expr> measures;
    std::ranges::transform(counters_, std::back_inserter(measures),
                           [&](std::size_t i) { return parameters_[i]; });
    measures.push_back(sum(measures));
    for (const Expr& test : sites_.tests) {
      measures.insert(measures.end(), {test, -test});
    }
    for (std::size_t before = 0; before != open.size();) {
      before = open.size();
      for (std::size_t i = 0; i < measures.size(); ++i) {
        drop_falling(open, measures[i], domain.integer && i <= counters_.size());
      }
    }
    return open.empty();
  }

 private:
  [[nodiscard]] std::vector<Comparison> within(const std::vector<Expr>& arguments,
                                               const ArgumentDomain& domain) const {
    std::vector<Comparison> links;
    for (const std::size_t i : domain.least ? counters_ : std::vector<std::size_t>()) {
      links.push_back({arguments[i], Relation::greater_equal, domain.least.value_or(0)});
    }
    if (domain.is_ordered && counters_.size() == 2) {
      links.push_back({arguments[counters_[1]], Relation::less_equal, arguments[counters_[0]]});
    }
    return links;
  }

  // A call that is never made meets any demand.
  [[nodiscard]] Verdict verdict_on(Claim region, const Comparison& link) const {
    const auto has_range = [&](const std::string& name) {
      return std::ranges::count(region.variables, name, &Variable::name) > 0;
    };
    if (!std::ranges::all_of(link.margin().variables(), has_range)) {
      return Verdict::unknown;
    }
    region.links = {link};
    try {
      return decide_one(region, 0, options_, Thoroughness::brief).verdict;
    } catch (const EmptyRange&) {
      return Verdict::holds;
    }
  }

  // If the measure rises at no call, those at which it falls can be made only so often.
  void drop_falling(std::vector<CallSite>& open, const Expr& measure, bool is_integer) const {
    const Rational least_fall(1, 1024);
    const Expr bottom = -pow(Expr(10), 30);
    const auto falls_by = [&](const CallSite& site, const Rational& amount) {
      Substitution next;
      for (std::size_t i = 0; i < parameters_.size(); ++i) {
        next.emplace_back(parameters_[i], site.arguments[i]);
      }
      const Expr after = substitute(measure, next);
      if (is_integer && after != measure && amount > 0) {
        return verdict_on(site.region, {after, Relation::less, measure}) == Verdict::holds;
      }
      return after == measure
                 ? amount.is_zero()
                 : verdict_on(site.region, {measure - after, Relation::greater_equal, amount}) ==
                       Verdict::holds;
    };
    std::vector<CallSite> rest;
    for (const CallSite& site : open) {
      if (!falls_by(site, least_fall) ||
          verdict_on(site.region, {measure, Relation::greater_equal, bottom}) != Verdict::holds) {
        if (!falls_by(site, 0)) {
          return;
        }
        rest.push_back(site);
      }
    }
    open = std::move(rest);
  }

  ProveOptions options_;
  Expr self_;
  CallSites sites_;
  std::size_t outer_count_;
  std::vector<Expr> parameters_;
  /// The arguments that change, and are tested or go into one that is.
  std::vector<std::size_t> counters_;
};

// The first distinct calls from outside any recursive function.
std::vector<CallSite> uses_of(const Expr& function, const BoundSystem& bound,
                              std::span<const Expr> expressions) {
  CallSites uses(function);
  for (const BoundCondition& condition : bound.conditions) {
    for (const Comparison& link : condition.claim.links) {
      uses.collect(link.margin(), condition.claim);
    }
  }
  for (const BoundName& name : bound.names) {
    if (name.value.is_constant()) {
      uses.collect(name.value, {});
    }
  }
  for (const Expr& expression : expressions) {
    uses.collect(expression, {});
  }
  uses.found.resize(std::min(uses.found.size(), max_distinct_calls));
  for (CallSite& use : uses.found) {
    std::erase_if(use.region.assumptions,
                  [](const Comparison& link) { return proof::has_recursion(link.margin()); });
  }
  return uses.found;
}

void require_end(const BoundSystem& bound, std::size_t index, const ProveOptions& options,
                 std::span<const Expr> expressions) {
  const Declaration& declared = bound.system->declarations[index];
  const Expr function = call_in(bound.environment->lowering.value_of(index)).function;
  if (!is_binder(function, binders::recursive_function)) {
    return;
  }
  const Termination termination(
      function, bound.claim_of({{function, Relation::equal, 0}}, declared.section), options);
  const std::vector<CallSite> uses = uses_of(function, bound, expressions);
  std::string_view ends_on;
  for (const ArgumentDomain& domain : argument_domains) {
    if (!termination.ends_on(domain)) {
      continue;
    }
    if (std::ranges::none_of(
            uses, [&](const CallSite& use) { return termination.leaves(use, domain, true); })) {
      return;
    }
    ends_on = ends_on.empty() ? domain.wording : ends_on;
  }
  if (options.deadline.passed()) {
    return;
  }
  if (!ends_on.empty()) {
    throw InputError("the recursion of " + declared.name + " is shown to end only for " +
                         std::string(ends_on) + ", but it is called with other arguments",
                     declared.position);
  }
  throw InputError(
      "the recursion of " + declared.name + " is not shown to end", declared.position,
      "each call must have a smaller argument, and an 'if' must stop at small ones, as "
      "in if(n <= 1, 0, T(n - 1) + 1)");
}

}  // namespace

void require_recursions_end(const BoundSystem& bound, const ProveOptions& options,
                            std::span<const Expr> expressions) {
  for (std::size_t i = 0; i < bound.system->declarations.size(); ++i) {
    if (bound.system->declarations[i].is_recursive()) {
      require_end(bound, i, options, expressions);
    }
  }
}

}  // namespace proviso
