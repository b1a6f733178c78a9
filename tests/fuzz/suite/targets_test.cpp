#include "tests/fuzz/targets/targets.h"

#include <boost/test/unit_test.hpp>
#include <random>

#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(targets)

Bytes damaged(Bytes input, std::mt19937& random) {
    constexpr std::size_t head = 4000;
    constexpr std::string_view telling = "{}(),\"\n#-9<\xF0\xF7\xFF";
    for (auto count = random() % 3 + 1; count > 0 && !input.empty(); --count) {
        const std::size_t at = random() % std::min(input.size(), random() % 2 == 0 ? head : 100);
        const auto kind = random() % 8;
        if (kind == 0) {
            input.resize(at);
        } else if (kind < 3) {
            input.erase(input.begin() + static_cast<std::ptrdiff_t>(at));
        } else {
            input[at] = kind < 6 ? telling[random() % telling.size()] : lowByte(random());
        }
    }
    return input;
}

BOOST_AUTO_TEST_CASE(every_seed_is_accepted) {
    for (const fuzz::Target& target : fuzz::targets()) {
        const std::vector<Bytes> seeds = target.seeds();
        BOOST_TEST(!seeds.empty());
        for (std::size_t index = 0; index < seeds.size(); ++index) {
            BOOST_TEST(target.run(seeds[index]), target.name << ", seed " << index);
        }
    }
}

BOOST_AUTO_TEST_CASE(damaged_seeds_give_sound_results_or_a_reason) {
    constexpr int rounds = 200;
    std::mt19937 random(16);
    for (const fuzz::Target& target : fuzz::targets()) {
        const std::vector<Bytes> seeds = target.seeds();
        for (int round = 0; round < rounds; ++round) {
            const Bytes input = damaged(seeds[round % seeds.size()], random);
            BOOST_TEST_INFO(target.name << ", round " << round);
            BOOST_TEST(errorOf([&] { target.run(input); }) == "");
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
