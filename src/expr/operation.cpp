#include "expr/operation.hpp"

#include <stdexcept>
#include <string_view>

#include "expr/binder.hpp"
#include "expr/function.hpp"
#include "support/invariant.hpp"

namespace proviso {
namespace {

struct Signature {
  std::string_view name;
  std::size_t parts;
};

Signature signature_of(const Operation& operation) {
  switch (operation.op) {
    case Op::number: return {"number", 0};
    case Op::variable: return {"variable", 0};
    case Op::pi: return {"pi", 0};
    case Op::neg: return {"neg", 1};
    case Op::add: return {"add", 2};
    case Op::sub: return {"sub", 2};
    case Op::mul: return {"mul", 2};
    case Op::div: return {"div", 2};
    case Op::pow: return {"pow", 2};
    case Op::call:
      invariant(operation.function != nullptr, "a call names its function");
      return {operation.function->name, operation.function->arity};
    case Op::truth: return {"compare", 1};
    case Op::all: return {"and", 2};
    case Op::any: return {"or", 2};
    case Op::choice: return {"if", 3};
    case Op::binder:
      invariant(operation.binding.binder != nullptr, "a binding names its binder");
      return {operation.binding.binder->name, 3};
  }
  throw std::logic_error("not an operation");
}

}  // namespace

std::string name_of(const Operation& operation) {
  return std::string(signature_of(operation).name);
}
std::size_t part_count(const Operation& operation) { return signature_of(operation).parts; }

}  // namespace proviso
