#include "Interruption.h"

#include <pthread.h>

namespace Assimp::Tool {

namespace {

constexpr int kStopWatching = SIGUSR1;

} // namespace

Interruption::Interruption(std::function<void()> lastWords) {
    sigemptyset(&mSignals);
    sigaddset(&mSignals, kStopWatching);
    for (const int number : { SIGINT, SIGTERM, SIGHUP }) {
        // What the caller ignores, as nohup does, stays ignored.
        if (struct sigaction action = {}; sigaction(number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&mSignals, number);
        }
    }
    pthread_sigmask(SIG_BLOCK, &mSignals, nullptr);
    mWatcher = std::thread(&Interruption::Watch, this, std::move(lastWords));
}

Interruption::~Interruption() {
    pthread_kill(mWatcher.native_handle(), kStopWatching);
    mWatcher.join();
    pthread_sigmask(SIG_UNBLOCK, &mSignals, nullptr);
}

std::shared_lock<std::shared_mutex> Interruption::Postpone() {
    const std::lock_guard gate(mGate);
    return std::shared_lock(mWriting);
}

void Interruption::Watch(const std::function<void()> &lastWords) {
    int number = 0;
    if (sigwait(&mSignals, &number) != 0 || number == kStopWatching) {
        return;
    }
    const std::lock_guard gate(mGate);
    const std::lock_guard writing(mWriting);
    lastWords();
    // Dying of the signal itself tells a calling shell to stop too.
    pthread_sigmask(SIG_UNBLOCK, &mSignals, nullptr);
    std::raise(number);
}

} // namespace Assimp::Tool
