#include "AssetLib/GameCommon/Core/Euler.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "Support/SceneQueries.h"

#include <gmock/gmock.h>

namespace Assimp::GameTest {

using namespace Game;

TEST(utGameEuler, turnsEulerAnglesBothWays) {
    const ai_real quarter = 90 * kRadiansPerDegree;
    EXPECT_TRUE(IsNear(Rotate(FromEuler({ quarter, 0, quarter }), { 0, 1, 0 }), { 0, 0, 1 }));
    EXPECT_TRUE(IsNear(ToEuler(FromEuler({ 3, -1, -2 })), { 3, -1, -2 }));
    for (const ai_real pitch : { quarter, -quarter }) {
        const Pose pole{ FromEuler({ 0.5F, pitch, 2 }), {} };
        EXPECT_TRUE(IsNear(Pose{ FromEuler(ToEuler(pole.rotation)), {} }.Matrix(), pole.Matrix()));
    }
}

TEST(utGameEuler, givesExactZerosForTheAxesThatDoNotTurn) {
    EXPECT_EQ(ToEuler(aiQuaternion()), aiVector3D());
    const aiVector3D aboutX = ToEuler(FromEuler({ 0.75F, 0, 0 }));
    EXPECT_EQ(aboutX, aiVector3D(aboutX.x, 0, 0));
}

TEST(utGameEuler, keepsTheStatedErrorBoundOfTheArcTangent) {
    constexpr int kSteps = 200000;
    for (int step = -kSteps; step <= kSteps; ++step) {
        const ai_real slope = static_cast<ai_real>(step) / kSteps;
        ASSERT_NEAR(AngleOfSlope(slope), std::atan(double(slope)), 1e-7) << slope;
    }
}

TEST(utGameEuler, findsAnglesAsTheStandardLibraryDoes) {
    for (int step = -3141; step <= 3141; ++step) {
        const auto x = static_cast<ai_real>(7 * std::cos(step / 1000.0)), y = static_cast<ai_real>(7 * std::sin(step / 1000.0));
        ASSERT_NEAR(AngleOfPoint(y, x), std::atan2(double(y), double(x)), 4e-7) << step;
    }
    EXPECT_EQ(AngleOfPoint(0, 0), 0);
    EXPECT_EQ(AngleOfPoint(0, -1), ai_real(AI_MATH_PI));
}

} // namespace Assimp::GameTest
