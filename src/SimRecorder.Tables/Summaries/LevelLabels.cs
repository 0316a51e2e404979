namespace SimRecorder.Tables;

internal static class LevelLabels
{
    /// <summary>A level as a heading. A real number is not rounded, or two levels could look the same.</summary>
    public static Content Label(this LevelIndex levels, int code) => levels.ValueOf(code) is var value && value is double or float ? new ExactNumber(value) : Content.Of(value);
}
