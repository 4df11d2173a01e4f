using Shiftfind.Core.Input;

namespace Shiftfind.Tests;

public class GoToAllTests
{
    [Theory]
    [InlineData(true, true, true)]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    public void Is_taken_over_only_when_switched_on_and_Ctrl_is_held(bool isEnabled, bool isCtrlHeld, bool expected) =>
        Assert.Equal(expected, new GoToAllTakeover(() => isEnabled, () => isCtrlHeld).Claims(GoToAllTakeover.GoToAll.Group, GoToAllTakeover.GoToAll.Id));

    [Fact]
    public void Another_command_with_the_same_number_is_left_alone_until_it_is_named()
    {
        var takeover = new GoToAllTakeover(() => true, () => true);
        var group = Guid.NewGuid();
        Assert.False(takeover.Claims(group, GoToAllTakeover.GoToAll.Id));
        takeover.Add(group, GoToAllTakeover.GoToAll.Id);
        Assert.True(takeover.Claims(group, GoToAllTakeover.GoToAll.Id));
    }
}
