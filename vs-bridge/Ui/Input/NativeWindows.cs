using System.Runtime.InteropServices;

namespace Shiftfind.Ui.Input;

/// <summary>This thread's top-level windows. Not all of Visual Studio's are WPF.</summary>
internal static class NativeWindows
{
    private const int Owner = 4;
    private const int RootOwner = 3;

    public static IntPtr Active => GetActiveWindow();

    /// <summary>The main window, also while a floating one is active.</summary>
    public static IntPtr Main => GetAncestor(Active, RootOwner);

    public static bool IsModalDialogUp => GetWindow(Active, Owner) is var owner && IsWindowVisible(owner) && !IsWindowEnabled(owner);

    [DllImport("user32.dll")]
    public static extern bool IsWindowVisible(IntPtr window);

    [DllImport("user32.dll")]
    private static extern bool IsWindowEnabled(IntPtr window);

    [DllImport("user32.dll")]
    private static extern IntPtr GetActiveWindow();

    [DllImport("user32.dll")]
    private static extern IntPtr GetAncestor(IntPtr window, int relation);

    [DllImport("user32.dll")]
    private static extern IntPtr GetWindow(IntPtr window, int relation);
}
