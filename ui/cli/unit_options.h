#pragma once

#include "core/sync/push.h"
#include "ui/actions/connection.h"
#include "ui/cli/context.h"

// What the commands that talk to a unit have in common.
namespace patchkeep::cli {

// `own`, and then the options that say where the unit is.
std::vector<Option> withUnitOptions(std::vector<Option> own);
// `hint` is the device to look for where --device names none.
UnitAddress addressOf(const Context& context, const Device* hint = nullptr);
Watcher watcherOf(Context& context);
// --device names one that cannot be asked anything.
bool namesRawDevice(const UnitAddress& address);
// An option whose value is a number of `unit`.
std::optional<Duration> durationOf(const Context& context, const std::string& key, Duration unit);

// Yes with --yes; else asks on the terminal. With neither, it says so and the answer is no.
bool agrees(const Context& context, std::string_view question);
// The same for a risk, which is printed whatever the answer.
bool allows(const Context& context, const Question& question);

void printEnding(const Ending& ending);
Exit runPush(Context& context);

}  // namespace patchkeep::cli
