#include "ui/cli/manual.h"

#include "exporters/exporter.h"
#include "storage/backups.h"
#include "ui/cli/command_list.h"

namespace patchkeep::cli {
namespace {

std::string roff(std::string_view text) {
    static const std::map<char, std::string_view> escapes{
        {'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'`', "\\(ga"}, {'~', "\\(ti"}, {'^', "\\(ha"}, {'"', "\\(dq"}};
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char letter : text) {
        const auto found = escapes.find(letter);
        escaped += found != escapes.end() ? found->second : std::string_view(&letter, 1);
    }
    return escaped;
}

std::string roffEntry(std::string_view term, std::string_view meaning) {
    return fmt::format(".TP\n{}\n{}\n", term, roff(meaning));
}

std::string roffBold(std::string_view text) {
    return "\\fB" + roff(text) + "\\fR";
}

std::string roffTerm(const Option& option) {
    if (option.isPositional()) {
        return fmt::format("\\fI{}\\fR{}", roff(option.names), option.arity == Option::Many ? "..." : "");
    }
    return roffBold(join(split(option.names, ','), ", ")) +
           (option.arity == Option::Flag ? "" : " \\fI" + roff(option.valueName) + "\\fR");
}

std::string roffCommand(const ListedCommand& listed) {
    const Command& command = *listed.command;
    std::string usage = roffBold(listed.path);
    std::string options;
    bool hasMore = false;
    for (const Option& option : command.options) {
        if (option.required || option.isPositional()) {
            usage += option.required ? " " + roffTerm(option) : " [" + roffTerm(option) + "]";
        } else {
            hasMore = true;
        }
        options += roffEntry(roffTerm(option), option.help);
    }
    usage += hasMore ? " [\\fIoptions\\fR]" : "";
    usage += command.run == nullptr ? " \\fIcommand\\fR" : "";
    return fmt::format(".SS \"{}\"\n{}\n.PP\n{}.\n{}.PP\nExample: {}\n",
                       roff(listed.path.substr(listed.path.find(' ') + 1)), usage, roff(command.summary), options,
                       roffBold(command.example));
}

constexpr std::string_view manualOpening = R"(.SH NAME
patchkeep, patchkeep\-gui \- patch librarian for guitar processors
.SH SYNOPSIS
\fBpatchkeep\fR [\fB\-\-catalog\fR \fIFILE\fR] [\fB\-\-json\fR] \fIcommand\fR ...
.br
\fBpatchkeep\-gui\fR [\fB\-\-catalog\fR \fIFILE\fR]
.SH DESCRIPTION
Patchkeep keeps the patches of guitar processors in one catalog, with their history.
It searches, compares and converts them, and reads them from a unit and stores them on it over MIDI.
\fBpatchkeep\fR is the command line, and \fBpatchkeep\-gui\fR is the window.
.PP
A \fIREF\fR is a patch id (\fB12\fR), a revision (\fB12@3\fR) or a name that only one patch has.
A \fISLOT\fR is written as the unit shows it (\fBA1\fR, \fBU0\-1\fR), or as its number (\fB#50\fR).
\fISLOTS\fR is a list with commas and ranges: \fBA1..A4,B2\fR.
.PP
Results go to standard output; warnings, errors and progress go to standard error.
)";

constexpr std::string_view manualQueries = R"(.SH QUERIES
Words match name, title, notes, author, tags and source path, in any case and without accents.
Terms are joined by and; \fBor\fR, \fB\-\fIterm\fR, parentheses and quotes work.
.PP
.EX
device:axefx2 kind:patch tag:live/set1 \-tag:old rating>=4
bank:\(dqGig 2\(dq source:downloads has:delay
amp.model\(tiplexi delay.time>400ms amp2.drive<=5.5
.EE
)";

}  // namespace

std::string manualPage() {
    std::string page = ".TH PATCHKEEP 1 \"\" \"Patchkeep " PATCHKEEP_VERSION "\" \"User Commands\"\n.nh\n.ad l\n";
    page += manualOpening;
    page += ".SH OPTIONS\n";
    for (const Option& option : namedOptionsOf(rootCommand())) {
        page += roffEntry(roffTerm(option), option.help);
    }
    page += ".SH COMMANDS\n";
    for (const ListedCommand& listed : listCommands()) {
        page += listed.command == &rootCommand() ? "" : roffCommand(listed);
    }
    page += manualQueries;
    page += ".SH FORMATS\n";
    for (const Exporter& format : exporters()) {
        page += roffEntry(roffBold(format.name), format.description);
    }
    page += ".SH EXIT STATUS\n" + roffEntry("0", "Done, with or without warnings") + roffEntry("1", "Failed") +
            roffEntry("2", "Wrong usage") + roffEntry("3", "Done in part; each loss is named");
    page += ".SH ENVIRONMENT\n" + roffEntry(roffBold("PATCHKEEP_CATALOG"), "The catalog, unless --catalog is given") +
            roffEntry(roffBold("PATCHKEEP_MIDI_API"), "The MIDI system, unless --api is given") +
            roffEntry(roffBold("NO_COLOR"), "If set, the output has no colour");
    page += ".SH FILES\n" +
            roffEntry(roff("~/.local/share/patchkeep/catalog.db"),
                      "The usual catalog; under XDG_DATA_HOME if that is set") +
            roffEntry(roff("~/.local/share/patchkeep/catalog.db.backups/"),
                      fmt::format("Its last {} daily backups", dailyBackupsKept));
    return page + ".SH SEE ALSO\nThe pages in share/doc/patchkeep, under the prefix of the installation.\n";
}

}  // namespace patchkeep::cli
