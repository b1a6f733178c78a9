#pragma once

#include "core/base/files.h"
#include "core/midi/port_names.h"
#include "core/sync/unit.h"

namespace patchkeep {

// Where to look for a unit. All of it may be empty: every port is then asked, about every device.
struct UnitAddress {
    std::string api;
    // A port's name, or a part of it that only one port has.
    std::string port;
    // These win over `port`, for where the two directions have unrelated names.
    std::string input;
    std::string output;
    DeviceChoice device;
    // What the user calls this unit. Without it, a unit is known by its port.
    std::string name;
    // A capture of all the traffic goes here.
    Path log;
    UnitOptions options;
};

struct FoundUnit {
    Identity identity;
    PortPair port;
};

// Asks the ports who is there. A port that will not open is a warning, unless it was named.
std::vector<FoundUnit> detectUnits(const UnitAddress& address, const Watcher& watcher = {});

// An open port with a unit on it. Use it from one thread at a time; the watcher is called on that thread.
class Connection {
public:
    // Throws an Error unless exactly one unit answers.
    explicit Connection(const UnitAddress& address, const Watcher& watcher = {});
    // On a port that the caller has opened. `address.name` is then all that the unit is known by.
    Connection(std::unique_ptr<Port> port, const UnitAddress& address, const Watcher& watcher = {});

    Unit& unit() { return *unit_; }
    const Identity& identity() const { return unit_->identity(); }
    const std::string& name() const { return name_; }
    // For the next job on a connection that is kept open.
    void setWatcher(Watcher watcher) { unit_->setWatcher(std::move(watcher)); }

private:
    std::unique_ptr<Port> port_;
    std::unique_ptr<Unit> unit_;
    std::string name_;
};

// A port to a device that cannot be asked who it is. Only the direction that is needed has to exist.
enum class RawDirection { FromUnit, ToUnit };
std::unique_ptr<Port> openRawPort(const UnitAddress& address, RawDirection direction, const Watcher& watcher = {});

}  // namespace patchkeep
