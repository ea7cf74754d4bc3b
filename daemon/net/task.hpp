#pragma once

// Boost 1.81's header uses std::exchange without including it.
#include <utility>
//
#include <boost/asio/awaitable.hpp>

namespace quire {

/// A coroutine on the event loop. Await it in the expression that makes it, since it may hold references.
/// GCC 12 destroys braced temporaries in such an expression twice (bug 99576), so give them names.
template <class Result = void>
using Task = boost::asio::awaitable<Result>;

}  // namespace quire
