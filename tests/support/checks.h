#pragma once

#include <boost/test/unit_test.hpp>

#include "tests/support/items.h"

namespace patchkeep::test {

// Shows the whole text where it lacks the part.
inline boost::test_tools::predicate_result says(std::string_view text, std::string_view part) {
    boost::test_tools::predicate_result result(mentions(text, part));
    result.message() << "\"" << text << "\" lacks \"" << part << "\"";
    return result;
}

inline boost::test_tools::predicate_result says(const Strings& sentences, std::string_view part) {
    return says(join(sentences, " | "), part);
}

}  // namespace patchkeep::test
