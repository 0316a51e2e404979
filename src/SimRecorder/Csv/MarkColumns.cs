using System.Text;

namespace SimRecorder;

/// <summary>
/// Gives a file that has no columns for marks the two, so that rows with marks can be appended to it.
/// </summary>
internal static class MarkColumns
{
    /// <param name="text">Whole records that we wrote.</param>
    /// <param name="output">Gets the same, each as a recorded row.</param>
    /// <param name="header">The new one.</param>
    /// <param name="separator">The character between fields.</param>
    public static void Add(Stream text, Stream output, byte[] header, char separator)
    {
        var ending = Encoding.UTF8.GetBytes($"{separator}true{separator}\n");
        var (source, target) = (new BufferedStream(text), new BufferedStream(output));
        var (isHeader, isQuoted) = (true, false);
        for (int next; (next = source.ReadByte()) >= 0; )
        {
            isQuoted ^= next == '"';
            if (next == '\n' && !isQuoted)
            {
                target.Write(isHeader ? header : ending);
                isHeader = false;
            }
            else if (!isHeader)
            {
                target.WriteByte((byte)next);
            }
        }

        target.Flush();
    }
}
