using Shiftfind.Core.Mvvm;
using Shiftfind.Core.Options;
using Shiftfind.Core.Protocol;
using static Shiftfind.Tests.Support.Rig;

namespace Shiftfind.Tests;

public class OptionsTests
{
    [Theory]
    [InlineData("bin, obj ,,  *.g.cs", "bin|obj|*.g.cs")]
    [InlineData("a;b\r\nMy Folder", "a|b|My Folder")]
    [InlineData("""x, "C:\Smith, J\*" , y""", @"x|C:\Smith, J\*|y")]
    [InlineData("\"open, quote", "open|quote")]
    [InlineData("  ", "")]
    public void Lists_are_split_at_commas_and_survive_being_shown(string typed, string entries)
    {
        var split = ListText.SplitCommas(typed);
        Assert.Equal(entries, string.Join('|', split));
        Assert.Equal(split, ListText.SplitCommas(ListText.JoinCommas(split)));
    }

    [Fact]
    public Task A_change_applies_by_the_next_search_and_undoes_nobody_elses() => RunAsync(["a.cs", "a.g.cs", "Generated/a2.cs"], async rig =>
    {
        var search = rig.OpenDialog("a .cs");
        await Eventually(() => Assert.Equal(3, search.List.Rows.Count));
        var options = new OptionsViewModel(rig.Session);
        await options.ShowAsync();
        Assert.Contains("node_modules", options.IgnoredFolders, StringComparison.Ordinal);
        await rig.Session.SendAsync(Methods.SetSettings(new { fallbackEncoding = "shift_jis" }));

        options.IgnoredFolders += ", gen*";
        (options.IgnoredFiles, options.TakeOverGoToAll, options.CreateIndex) = ("*.g.cs", false, CreateIndex.Never);
        Assert.True(await options.ApplyAsync());
        await Shows(search, "a.cs");
        var stored = await rig.Session.SendAsync(Methods.GetSettings());
        Assert.Equal(("shift_jis", CreateIndex.Never), (stored.FallbackEncoding, stored.CreateIndex));
        Assert.Equal((true, false), (rig.Ide.Options.DoubleShift, rig.Ide.Options.TakeOverGoToAll));
    });

    [Fact]
    public Task Refused_entries_are_still_there_next_time() => RunAsync([], async rig =>
    {
        var options = new OptionsViewModel(rig.Session);
        await options.ShowAsync();
        (options.IgnoredFiles, options.FallbackEncoding) = ("*.tmp", "klingon");
        Assert.False(await options.ApplyAsync());
        await options.ShowAsync();
        Assert.Equal("*.tmp", options.IgnoredFiles);
        Assert.Contains("klingon", options.Error, StringComparison.Ordinal);
    });

    [Fact]
    public Task The_doctor_gives_the_engines_report_and_the_route() => RunAsync([], async rig =>
    {
        rig.Session.FollowWorkspace();
        var report = ReportViewModel.Doctor(rig.Session);
        Assert.True(await report.LoadAsync());
        Assert.All([rig.Root, "engine.log", "under the extension host"], part => Assert.Contains(part, report.Text, StringComparison.Ordinal));
    });
}
