/** @file Decodes animation data, run-length or frame-based, in the MDL or in its ANI file. */
#pragma once

#include "AssetLib/GameCommon/Core/MathsPose.h"
#include "AssetLib/Source/Format/MdlFile.h"

#include <optional>

namespace Assimp::Source {

namespace TrackFlag {
constexpr uint8_t kPosition48 = 0x01, kRotation48 = 0x02, kPositionRuns = 0x04, kRotationRuns = 0x08, kDelta = 0x10, kRotation64 = 0x20;
} // namespace TrackFlag
constexpr uint8_t kEndOfTracks = 255;

/// One value for every frame, or only one if it never changes.
struct Track {
    std::vector<aiVector3D> positions;
    std::vector<aiQuaternion> rotations;
};

/// Where an animation's data is.
enum class DataHome {
    Nowhere,
    Mdl,
    Ani
};
DataHome HomeOf(const Animation &animation);

inline Game::Pose BindPoseOf(const Bone &bone) {
    return { Game::ToRotation(bone.rotation), Game::ToVector(bone.position) };
}

class AnimationDecoder {
public:
    /// `ani` is needed only for animations whose home it is.
    AnimationDecoder(const MdlFile &mdl, const Game::ByteReader &file, const std::optional<Game::ByteReader> &ani, Game::Budget &budget) :
            mMdl(mdl), mFile(file), mAni(ani), mBudget(budget), mTracks(mdl.bones.size()) {}

    /// The first `frames` frames, with a track for each bone. They hold until the next call.
    const std::vector<Track> &Decode(const Animation &animation, size_t frames);

private:
    Game::ByteReader Locate(const DataPlace &place) const;
    void DecodeSection(const DataPlace &place, size_t first, size_t count);
    void DecodeTracks(Game::ByteReader data);
    void DecodeTrack(size_t bone, uint8_t flags, Game::ByteReader data);
    void DecodeRuns(Game::ByteReader &data, const Game::Float3 &scale, const Game::Float3 &base, aiVector3D *values) const;
    void DecodeFrames(Game::ByteReader data);
    Game::Pose StartPose(size_t bone) const;
    void HoldStartPoses(size_t firstBone, size_t endBone);

    /// Gives the frames of the current section one value.
    template <class T>
    void Hold(std::vector<T> &values, const T &value);

    /// Makes room for a value a frame, and returns that of the current section's first.
    template <class T>
    T *Spread(std::vector<T> &values);

    const MdlFile &mMdl;
    Game::ByteReader mFile;
    std::optional<Game::ByteReader> mAni;
    Game::Budget &mBudget;
    std::vector<Track> mTracks;
    std::vector<aiVector3D> mAngles;
    const Animation *mAnimation = nullptr;
    /// The frames wanted, and those of the current section.
    size_t mFrames = 0, mFirst = 0, mCount = 0;
};

} // namespace Assimp::Source
