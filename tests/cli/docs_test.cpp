#include <boost/test/unit_test.hpp>

#include "tests/support/items.h"
#include "tests/support/program.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(docs)

// A page's `console` blocks are one session. Each "$" line must succeed, and print the lines that follow it.
BOOST_AUTO_TEST_CASE(the_commands_shown_work_and_print_what_is_shown) {
    for (const char* page : {"README.md", "docs/guide.md"}) {
        const TemporaryFolder folder;
        Finished last;
        bool inSession = false;
        int commands = 0;
        for (const std::string& line : split(asText(readFile(sourcePath(page))), '\n')) {
            if (line.starts_with("```")) {
                inSession = line == "```console";
            } else if (inSession && line.starts_with("$ ")) {
                last = runProgram(
                    {"bash", "-ec", "PATH=\"$0:$PATH\"; export PATCHKEEP_CATALOG=catalog.db; " + line.substr(2),
                     pathText(programPath(""))},
                    folder.path());
                BOOST_TEST(last.status == 0, line << ": " << last.err);
                ++commands;
            } else if (inSession) {
                BOOST_TEST(mentions(last.out, line), page << " shows \"" << line << "\", and the program prints:\n"
                                                          << last.out);
            }
        }
        BOOST_TEST(commands >= 4, page);
    }
}

BOOST_AUTO_TEST_CASE(every_link_leads_to_a_file_and_the_readme_lists_every_page) {
    const std::string readme(asText(readFile(sourcePath("README.md"))));
    std::vector<Path> pages{sourcePath("README.md")};
    for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath("docs"))) {
        if (entry.path().extension() == ".md") {
            pages.push_back(entry.path());
            BOOST_TEST(mentions(readme, "(" + pathText(entry.path().lexically_relative(sourcePath(""))) + ")"),
                       entry.path());
        }
    }
    for (const Path& page : pages) {
        const std::string text(asText(readFile(page)));
        for (std::size_t at = 0; (at = text.find("](", at)) != std::string::npos;) {
            at += 2;
            const std::string target = text.substr(at, text.find_first_of(")#", at) - at);
            BOOST_TEST((target.starts_with("http") || std::filesystem::exists(page.parent_path() / target)),
                       page << " links to " << target);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
