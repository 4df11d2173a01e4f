using Shiftfind.Core.Mvvm;

namespace Shiftfind.Core.Indexes;

/// <summary>A question before one action, with a line to fill in unless <see cref="Value"/> is null.</summary>
public sealed class PromptViewModel(string title, string message, string verb, Func<string, Task> act) : FormViewModel
{
    public string Title => title;

    public string Message => message;

    /// <summary>The caption of the button that goes ahead.</summary>
    public string Verb => verb;

    public string? Value { get; set => Set(ref field, value); }

    public bool IsFolder { get; init; }

    protected override Task OnSubmitAsync() => act(IsFolder ? ListText.Tidy(Value ?? "") : Value?.Trim() ?? "");
}
