#include "AssetLib/GameCommon/Core/Messages.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <assimp/DefaultLogger.hpp>

#include <algorithm>
#include <locale>
#include <sstream>

namespace Assimp::Game {

namespace {

std::string Printable(std::string text) {
    std::string message = WithoutControls(std::move(text));
    // Assimp's logger discards a message of more than 1024 bytes. The cause stands at the end.
    constexpr size_t kKept = 460;
    if (message.size() > 2 * kKept) {
        const size_t tail = CutUtf8(message, message.size() - kKept).size();
        return Concat(CutUtf8(message, kKept), "...", message.substr(tail));
    }
    return message;
}

uint64_t Allowed(const Limit &limit, double scale) {
    constexpr double kLargestScale = 1e6;
    return static_cast<uint64_t>(static_cast<double>(limit.amount) * (scale > 0 ? std::min(scale, kLargestScale) : 1));
}

constexpr const char *kRemedy = "; the property " AI_CONFIG_GAME_LIMIT_SCALE " raises it";

} // namespace

void MessagePart::AppendTo(std::string &message) const {
    switch (mContent) {
    case Content::Text: message += mText; break;
    case Content::Signed: message += std::to_string(static_cast<int64_t>(mInteger)); break;
    case Content::Unsigned: message += std::to_string(mInteger); break;
    case Content::Real: {
        std::ostringstream stream;
        stream.imbue(std::locale::classic());
        stream << mReal;
        message += stream.str();
    }
    }
}

std::string ConcatParts(MessageParts parts) {
    std::string text;
    for (const MessagePart &part : parts) {
        part.AppendTo(text);
    }
    return text;
}

std::string MessageOn(std::string_view file, MessageParts cause) {
    return Printable(Concat(file, ": ", ConcatParts(cause)));
}

void Report::Add(const WarningKind &kind, std::string_view subject, std::string message) {
    constexpr size_t kMostSubjects = 4, kLongestSubject = 64;
    const auto isOfKind = [&](const Repeats &repeats) { return std::string_view(repeats.kind.name) == kind.name; };
    const auto repeats = std::find_if(mRepeats.begin(), mRepeats.end(), isOfKind);
    const std::string name(CutUtf8(ToUtf8(subject), kLongestSubject));
    if (repeats == mRepeats.end()) {
        mRepeats.push_back({ kind, std::move(message), name, {}, 1 });
        return;
    }
    ++repeats->count;
    std::vector<std::string> &names = repeats->nextSubjects;
    const bool isNew = !name.empty() && name != repeats->firstSubject && std::find(names.begin(), names.end(), name) == names.end();
    if (isNew && names.size() < kMostSubjects) {
        names.push_back(name);
    }
}

void Report::Repeat(const Report &other) {
    for (const Repeats &repeats : other.mRepeats) {
        for (size_t i = 0; i < repeats.count; ++i) {
            const bool isNamed = i > 0 && i <= repeats.nextSubjects.size();
            Add(repeats.kind, isNamed ? repeats.nextSubjects[i - 1] : repeats.firstSubject, repeats.firstMessage);
        }
    }
}

GameWarnings Report::Warnings() const {
    GameWarnings warnings;
    for (const Repeats &repeats : mRepeats) {
        std::string text = repeats.firstMessage;
        if (const size_t more = repeats.count - 1; more > 0) {
            const std::vector<std::string> &names = repeats.nextSubjects;
            const char *const lead = names.empty() ? "" : (names.size() < more ? ", such as " : ": ");
            text += Concat(" (and ", more, " more like this", lead, Join(names, ", "), ")");
        }
        if (*repeats.kind.remedy != '\0') {
            text += Concat("; ", repeats.kind.remedy);
        }
        warnings.push_back({ repeats.kind.name, repeats.kind.severity == Severity::Loss, Printable(std::move(text)), repeats.count });
    }
    return warnings;
}

void Report::FailOnLoss(std::string_view file) const {
    std::vector<std::string> kinds;
    std::string first;
    for (const GameWarning &warning : Warnings()) {
        if (warning.isLoss) {
            first = kinds.empty() ? warning.text : first;
            kinds.push_back(warning.kind);
        }
    }
    if (!kinds.empty()) {
        Fail(file, AI_CONFIG_GAME_STRICT " allows no loss (", Join(kinds, ", "), "): ", first);
    }
}

void Report::Publish(GameWarnings *collected) const {
    for (GameWarning &warning : Warnings()) {
        ASSIMP_LOG_WARN(Concat(kWarningTag, warning.text, warning.isLoss ? " [loss: " : " [note: ", warning.kind, "]").c_str());
        if (collected != nullptr) {
            collected->push_back(std::move(warning));
        }
    }
}

void Budget::Check(std::string_view file, uint64_t count, const Limit &limit) const {
    if (count > Allowed(limit, mScale)) {
        Fail<LimitError>(file, count, " ", limit.unit, " are past the limit of ", Allowed(limit, mScale), kRemedy);
    }
}

void Budget::Spend(std::string_view file, uint64_t count, uint64_t itemSize, const char *what) {
    const double total = mSpent + static_cast<double>(count) * static_cast<double>(itemSize) / (1 << 20);
    const uint64_t allowed = Allowed(Limits::kMemory, mScale);
    if (total > static_cast<double>(allowed)) {
        Fail<LimitError>(file, count, " more ", what, " would pass the limit of ", allowed, " ", Limits::kMemory.unit, kRemedy);
    }
    mSpent = total;
}

} // namespace Assimp::Game
