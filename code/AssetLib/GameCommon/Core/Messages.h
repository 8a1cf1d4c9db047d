/** @file Errors and warnings, each of which names its file, and the limits on what a small file can multiply. */
#pragma once

#include <assimp/GameFormats/Common.h>
#include <assimp/GameFormats/Warnings.h>
#include <assimp/types.h>

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace Assimp::Game {

/// Starts every warning, so that a log stream can tell ours from the rest.
constexpr std::string_view kWarningTag = "GameFormats: ";

/// A text or a number in a message. It is formatted only when the message is made.
class MessagePart {
public:
    MessagePart(std::string_view text) :
            mText(text) {}
    MessagePart(const std::string &text) :
            mText(text) {}
    MessagePart(const char *text) :
            mText(text) {}
    MessagePart(const aiString &text) :
            mText(text.data, text.length) {}

    template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
    MessagePart(Number number) {
        if constexpr (std::is_floating_point_v<Number>) {
            mContent = Content::Real;
            mReal = number;
        } else {
            mContent = std::is_signed_v<Number> ? Content::Signed : Content::Unsigned;
            mInteger = static_cast<uint64_t>(number);
        }
    }

    void AppendTo(std::string &message) const;

private:
    enum class Content {
        Text,
        Signed,
        Unsigned,
        Real
    };
    Content mContent = Content::Text;
    std::string_view mText;
    uint64_t mInteger = 0;
    double mReal = 0;
};

using MessageParts = std::initializer_list<MessagePart>;

std::string ConcatParts(MessageParts parts);

/// "file: cause" without control codes, and short enough for Assimp's logger.
std::string MessageOn(std::string_view file, MessageParts cause);

/// Joins texts and numbers, whatever the locale.
template <class... Parts>
std::string Concat(const Parts &...parts) {
    return ConcatParts({ MessagePart(parts)... });
}

/// Throws "file: cause". `Error` may be DamagedFileError, UnsupportedFileError or LimitError.
/// RunExport turns each into a DeadlyExportError.
template <class Error = DeadlyImportError, class... Parts>
[[noreturn]] void Fail(std::string_view file, const Parts &...cause) {
    throw Error(MessageOn(file, { MessagePart(cause)... }));
}

enum class Severity {
    Note,
    /// Something in the input is not in the output.
    Loss
};

/// Each is defined once, beside the code that gives it. Programs rely on its name.
struct WarningKind {
    const char *name;
    Severity severity;
    /// What the user can do; empty if there is no need or no way.
    const char *remedy = "";
};

// The kinds that several families give.
inline constexpr WarningKind kMeshDropped{ "mesh-dropped", Severity::Loss };
inline constexpr WarningKind kClipDropped{ "clip-dropped", Severity::Loss };
inline constexpr WarningKind kMorphDropped{ "morph-dropped", Severity::Loss };
inline constexpr WarningKind kUvSetDropped{ "uv-set-dropped", Severity::Loss };
inline constexpr WarningKind kTextureDropped{ "texture-dropped", Severity::Loss };
inline constexpr WarningKind kNameChanged{ "name-changed", Severity::Loss, "choose a short and plain name" };
inline constexpr WarningKind kTextureUnreadable{ "texture-unreadable", Severity::Loss };
inline constexpr WarningKind kMaterialUnreadable{ "material-unreadable", Severity::Loss };
inline constexpr const char *kSearchRemedy = AI_CONFIG_IMPORT_GAME_SEARCH_PATHS " can name more places to look";
inline constexpr WarningKind kTextureMissing{ "texture-missing", Severity::Loss, kSearchRemedy };
inline constexpr WarningKind kMaterialMissing{ "material-missing", Severity::Loss, kSearchRemedy };

/// The warnings of one import or export. Repeats of a kind become one message.
class Report {
public:
    /// `subject` is the mesh, clip or file that is concerned. Of repeats only that is shown, so it may be empty for a lone warning.
    template <class... Parts>
    void Warn(const WarningKind &kind, std::string_view file, std::string_view subject, const Parts &...cause) {
        Add(kind, subject, MessageOn(file, { MessagePart(cause)... }));
    }

    /// Runs work that the model can do without. Its error becomes the warning "file: cause; consequence", unless it is a limit.
    template <class Work>
    bool Try(const WarningKind &kind, std::string_view subject, std::string_view consequence, Work &&work) {
        try {
            work();
            return true;
        } catch (const LimitError &) {
            throw;
        } catch (const DeadlyImportError &error) {
            Add(kind, subject, Concat(error.what(), "; ", consequence));
            return false;
        }
    }

    /// Gives the warnings of `other` here too.
    void Repeat(const Report &other);

    /// In the order in which their kinds came first.
    GameWarnings Warnings() const;

    /// For AI_CONFIG_GAME_STRICT.
    void FailOnLoss(std::string_view file) const;

    /// Logs the warnings, and appends them to `collected` unless that is null.
    void Publish(GameWarnings *collected) const;

private:
    struct Repeats {
        WarningKind kind;
        std::string firstMessage, firstSubject;
        std::vector<std::string> nextSubjects;
        size_t count;
    };

    void Add(const WarningKind &kind, std::string_view subject, std::string message);

    std::vector<Repeats> mRepeats;
};

struct Limit {
    const char *unit;
    uint64_t amount;
};

namespace Limits {
constexpr Limit kMemory{ "MiB of memory", 768 };
constexpr Limit kNodes{ "nodes", 16384 };
constexpr Limit kNesting{ "levels of nesting", 256 };
constexpr Limit kMorphs{ "morphs", 4096 };
constexpr Limit kClips{ "clips", 16384 };
constexpr Limit kIncludes{ "included files", 256 };
constexpr Limit kLookUps{ "look-ups of files", 200000 };
constexpr Limit kImageSide{ "pixels on an image's side", 8192 };
constexpr Limit kTextFile{ "bytes in a text file", 4 << 20 };
} // namespace Limits

/// The limits of one import or export, and the memory that it has asked for so far.
class Budget {
public:
    explicit Budget(double scale = 1) :
            mScale(scale) {}

    /// Fails, naming the limit, if `count` is beyond it.
    void Check(std::string_view file, uint64_t count, const Limit &limit) const;

    /// Charges memory before it is allocated. Nothing is refunded, so the total bounds the time as well.
    void Spend(std::string_view file, uint64_t count, uint64_t itemSize, const char *what);

private:
    double mScale;
    double mSpent = 0;
};

} // namespace Assimp::Game
