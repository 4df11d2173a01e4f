using System.Text;
using Shiftfind.Core.Mvvm;
using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Options;

/// <summary>Plain text to read and copy.</summary>
public sealed class ReportViewModel(string title, Func<StringBuilder, Task> write) : FormViewModel
{
    public string Title => title;

    public string Text { get; private set => Set(ref field, value); } = "";

    /// <summary>What <c>shiftfind doctor</c> prints, and the extension's own part, which shows even when the engine is down.</summary>
    public static ReportViewModel Doctor(Session session) => new("Shiftfind Doctor", async text =>
    {
        try
        {
            text.AppendLine((await session.SendAsync(Methods.DoctorReport())).Text.TrimEnd()).AppendLine();
        }
        finally
        {
            text.AppendLine($"Extension {typeof(Session).Assembly.GetName().Version.ToString(3)}")
                .AppendLine($"The engine runs {session.Route}.")
                .AppendLine($"The extension's log is {session.Ui.Log.FilePath}");
        }
    });

    public static ReportViewModel SkippedFiles(Session session) => new("Skipped Files", async text =>
    {
        var (files, counts) = await session.SendAsync(Methods.ListSkipped());
        text.AppendLine($"Too large: {counts.TooLarge:N0}. Unreadable: {counts.Unreadable:N0}. Binary: {counts.Binary:N0}.").AppendLine();
        foreach (var file in files)
            text.AppendLine($"{file.Path}: {file.Detail}");
        if (counts.TooLarge + counts.Unreadable + counts.Binary - files.Length is > 0 and var more)
            text.AppendLine($"… and {more:N0} more.");
    });

    protected override async Task OnLoadAsync()
    {
        var text = new StringBuilder();
        try
        {
            await write(text);
        }
        finally
        {
            Text = text.ToString();
        }
    }
}
