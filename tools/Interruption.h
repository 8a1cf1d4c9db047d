/** @file Lets Ctrl-C end the process at once, but not in the middle of writing a model. */
#pragma once

#include <csignal>
#include <functional>
#include <mutex>
#include <shared_mutex>
#include <thread>

namespace Assimp::Tool {

/// Make it before any other thread, since threads inherit the signals that it blocks.
class Interruption {
public:
    /// `lastWords` runs between a signal and the end of the process.
    explicit Interruption(std::function<void()> lastWords);
    ~Interruption();
    Interruption(const Interruption &) = delete;
    Interruption &operator=(const Interruption &) = delete;

    /// Holds off the end of the process while the result lives. After a signal it does not return.
    std::shared_lock<std::shared_mutex> Postpone();

private:
    void Watch(const std::function<void()> &lastWords);

    sigset_t mSignals = {};
    /// Held by the watcher from the signal on. Without it, new writers could keep the watcher waiting for ever.
    std::mutex mGate;
    std::shared_mutex mWriting;
    std::thread mWatcher;
};

} // namespace Assimp::Tool
