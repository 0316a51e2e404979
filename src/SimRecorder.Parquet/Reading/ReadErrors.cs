using System.Text;
using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>Turns what the libraries throw into a message that names the file, the cause and the fix.</summary>
internal static partial class ReadErrors
{
    // ParquetSharp wraps a message in the mangled name of its C++ class.
    [GeneratedRegex(@"^(?:class )?\S+ \(message: '(.*?)\s*'\)$", RegexOptions.Singleline)]
    private static partial Regex NativeMessage { get; }

    // Damaged bytes can make them throw anything.
    public static T Guarded<T>(string path, Func<T> read, string? column = null)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            throw FileErrors.CannotRead(path, column is null ? OfFile(error) : OfColumn(error, column), error);
        }
    }

    private static string OfFile(Exception error) => error is FormatException ? error.Message : Damaged("it", error);

    private static string OfColumn(Exception error, string column) =>
        error switch
        {
            NeedsNativeException =>
                $"column '{column}' uses {error.Message}, for which ParquetSharp's native library is needed. "
                    + "It does not load here: read the file on Windows, macOS or Linux with glibc, "
                    + "or leave that column out.",
            DecoderFallbackException =>
                $"column '{column}' has text that is not UTF-8, or is damaged. Leave that column out.",
            ArithmeticException or ArgumentOutOfRangeException =>
                $"column '{column}' has a value that .NET cannot hold, or is damaged ({Cause(error)}). "
                    + "Leave that column out.",
            OutOfMemoryException =>
                $"column '{column}' needs more memory than is left, or is damaged. Hold fewer rows or columns at once.",
            _ => Damaged($"column '{column}'", error),
        };

    private static string Damaged(string subject, Exception error) =>
        $"{subject} is damaged, cut off, or not Parquet that can be read ({Cause(error)}). Get another copy.";

    private static string Cause(Exception error) => NativeMessage.Replace(error.Message, "$1").TrimEnd('.');
}
