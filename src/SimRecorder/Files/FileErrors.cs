namespace SimRecorder;

/// <summary>The wording of what can go wrong with a file, in every package.</summary>
internal static class FileErrors
{
    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;

    public static IOException CannotWrite(string path, string cause, string fix, Exception? inner = null) =>
        new(TerminalText.Escape($"Cannot write '{path}': {cause.TrimEnd('.')}. {fix}."), inner);

    /// <summary>For an error that <see cref="IsRefusal"/>, from opening or replacing a file.</summary>
    public static IOException WriteRefused(string path, Exception error) =>
        CannotWrite(path, error.Message, "Choose a path that you may write and that no other program has open", error);

    public static IOException NotWhole(string path, Exception? inner = null) =>
        CannotWrite(path, "it does not read back whole", "Check the disk and its quota", inner);

    public static IOException CannotAppend(string path, string cause, string fix) =>
        new(TerminalText.Escape($"Cannot append to '{path}': {cause}. {fix}, or use another file."));

    public static InvalidDataException CannotRead(string path, string problem, Exception? inner = null) =>
        new(TerminalText.Escape($"Cannot read '{path}': {problem}"), inner);

    public static IOException Changed(string path) =>
        new(TerminalText.Escape($"'{path}' has changed since it was opened. Open it again."));

    public static string LaterVersion(int found, int known) =>
        $"it has format version {found}, and this release reads up to {known}. Update SimRecorder.";
}
