using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Shiftfind.Core.Engine;

/// <summary>A Windows job that ends a process and its children when its handle closes, which covers a crash of the owner.</summary>
internal sealed class KillOnCloseJob() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    // JOBOBJECT_EXTENDED_LIMIT_INFORMATION in a 64-bit process, of which only LimitFlags is set.
    private const int ExtendedLimitInformation = 9;
    private const int InformationBytes = 144;
    private const int LimitFlagsOffset = 16;
    private const int KillOnJobClose = 0x2000;

    /// <summary>Gives null where there are no jobs. The engine still exits when its input closes.</summary>
    public static KillOnCloseJob? Around(Process process)
    {
        if (!RuntimeInformation.IsOSPlatform(OSPlatform.Windows))
            return null;

        var information = new byte[InformationBytes];
        BitConverter.GetBytes(KillOnJobClose).CopyTo(information, LimitFlagsOffset);
        var job = CreateJobObjectW(IntPtr.Zero, IntPtr.Zero);
        if (!job.IsInvalid
            && SetInformationJobObject(job, ExtendedLimitInformation, information, InformationBytes)
            && AssignProcessToJobObject(job, process.Handle))
        {
            return job;
        }

        job.Dispose();
        return null;
    }

    protected override bool ReleaseHandle() => CloseHandle(handle);

    [DllImport("kernel32.dll")]
    private static extern KillOnCloseJob CreateJobObjectW(IntPtr attributes, IntPtr name);

    [DllImport("kernel32.dll")]
    private static extern bool SetInformationJobObject(KillOnCloseJob job, int informationClass, byte[] information, int length);

    [DllImport("kernel32.dll")]
    private static extern bool AssignProcessToJobObject(KillOnCloseJob job, IntPtr process);

    [DllImport("kernel32.dll")]
    private static extern bool CloseHandle(IntPtr handle);
}
