namespace Shiftfind.Core.Input;

/// <summary>Recognises two quick, clean taps on Shift. Times are in milliseconds and may wrap around.</summary>
public sealed class DoubleTapDetector
{
    public const int LongestTap = 220;

    /// <summary>The most that may pass between the two releases.</summary>
    public const int LongestGap = 400;

    /// <summary>Longer than any keyboard's delay before a held key repeats. Silence for this long means that the release was lost.</summary>
    public const int LostReleaseAfter = 1500;

    private int? pressedAt;
    private int lastSeenDown;
    private int? firstTapAt;
    private bool spoiled;

    /// <param name="time">When the key went down, or repeated.</param>
    /// <param name="alone">False when another modifier or a mouse button is held.</param>
    public void ShiftDown(int time, bool alone)
    {
        var isHeld = pressedAt is not null && unchecked(time - lastSeenDown) < LostReleaseAfter;
        spoiled = isHeld || !alone;
        pressedAt = lastSeenDown = time;
    }

    /// <summary>Returns true when this release completes a double tap.</summary>
    public bool ShiftUp(int time)
    {
        var isTap = !spoiled && pressedAt is { } down && unchecked(time - down) <= LongestTap;
        var isSecond = isTap && firstTapAt is { } first && unchecked(time - first) <= LongestGap;
        firstTapAt = isTap && !isSecond ? time : null;
        pressedAt = null;
        return isSecond;
    }

    /// <summary>Any other key, a mouse button or the wheel.</summary>
    public void OtherInput()
    {
        spoiled = true;
        firstTapAt = null;
    }
}
