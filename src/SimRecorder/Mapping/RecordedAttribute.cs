namespace SimRecorder;

/// <summary>
/// Opts a field or property in, whether public or not. If any member of a type has this attribute, only those members
/// and the keys are columns.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public sealed class RecordedAttribute : Attribute;
