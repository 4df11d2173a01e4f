using System.Globalization;
using Shiftfind.Core.Input;

namespace Shiftfind.Tests;

public class DoubleTapTests
{
    /// <summary>Events are a letter and a time: D and U for Shift, M for Shift going down beside another modifier, K for any other input.</summary>
    [Theory]
    [InlineData("two taps", "D0 U80 D160 U240", 1)]
    [InlineData("at both limits", "D0 U220 D400 U620", 1)]
    [InlineData("one tap", "D0 U80", 0)]
    [InlineData("three taps count once", "D0 U50 D100 U150 D200 U250", 1)]
    [InlineData("four taps count twice", "D0 U50 D100 U150 D200 U250 D300 U350", 2)]
    [InlineData("too far apart", "D0 U80 D420 U481", 0)]
    [InlineData("a late tap starts a new pair", "D0 U80 D900 U950 D1000 U1050", 1)]
    [InlineData("the first is held", "D0 U221 D250 U300", 0)]
    [InlineData("the second is held", "D0 U50 D60 U281", 0)]
    [InlineData("held until it repeats, then a tap", "D0 D500 D533 D566 U580 D650 U700", 0)]
    [InlineData("held under the slowest repeat", "D0 D1000 U1010 D1050 U1100", 0)]
    [InlineData("two capitals", "D0 K20 U60 D120 K140 U180", 0)]
    [InlineData("a capital, then a tap", "D0 K20 U60 D120 U180", 0)]
    [InlineData("a tap, then Shift+arrow or Shift+click", "D0 U60 D120 K140 U180", 0)]
    [InlineData("a key between the taps", "D0 U60 K90 D120 U180", 0)]
    [InlineData("Ctrl+Shift twice", "M0 U60 M120 U180", 0)]
    [InlineData("both Shift keys together", "D0 D20 U60 U80", 0)]
    [InlineData("straight after typing", "K0 D10 U60 D120 U180", 1)]
    [InlineData("after a lost release", "D0 D5000 U5050 D5100 U5150", 1)]
    [InlineData("releases without presses", "U0 U100", 0)]
    [InlineData("as the clock wraps", "D2147483600 U2147483640 D-2147483600 U-2147483550", 1)]
    public void Counts_double_taps(string situation, string events, int expected)
    {
        var detector = new DoubleTapDetector();
        var taps = 0;
        foreach (var entry in events.Split(' '))
        {
            var time = int.Parse(entry[1..], CultureInfo.InvariantCulture);
            if (entry[0] == 'K')
                detector.OtherInput();
            else if (entry[0] == 'U')
                taps += detector.ShiftUp(time) ? 1 : 0;
            else
                detector.ShiftDown(time, alone: entry[0] == 'D');
        }

        Assert.True(expected == taps, $"{situation}: {taps} double taps");
    }
}
