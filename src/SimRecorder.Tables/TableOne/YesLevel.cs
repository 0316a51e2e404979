namespace SimRecorder.Tables;

/// <summary>Finds the level that a yes/no variable counts.</summary>
internal static class YesLevel
{
    private static readonly string[] YesWords = ["true", "yes", "y", "1"];
    private static readonly string[] NoWords = ["false", "no", "n", "0"];

    /// <returns>Its code, or -1 if no row says yes.</returns>
    /// <exception cref="InvalidOperationException">There are more levels than two, or neither is a yes.</exception>
    public static int Of(DescribedVariable variable)
    {
        var levels = variable.Values.Levels!;
        var used = Array.FindAll(levels.PresentInOrder, code =>
            variable.Values.Groups.Exists(group => group.CountOf(code) > 0)
        );
        if (used.Length > 2)
            throw Refusal("has more than two values", "Leave it out of YesNo.");

        if (variable.Spec.Yes is { } named)
        {
            var code = levels.Find(named);
            return code >= 0 || used.Length < 2 ? code : throw levels.Unknown(named);
        }

        var yes = Array.FindAll(used, code => IsAmong(YesWords, code));
        var no = Array.FindAll(used, code => IsAmong(NoWords, code));
        if (yes.Length > 1 || yes.Length + no.Length < used.Length)
            throw Refusal("is not plainly yes or no", "Pass the value to count to YesNo.");
        return yes.FirstOrDefault(-1);

        bool IsAmong(string[] words, int code) =>
            words.Contains($"{levels.Name(code)}", StringComparer.OrdinalIgnoreCase);

        InvalidOperationException Refusal(string problem, string fix)
        {
            var values = NameHints.List([.. used.Select(code => $"{levels.Name(code)}")]);
            return new(TerminalText.Escape($"'{variable.Name}' {problem}: {values}. {fix}"));
        }
    }
}
