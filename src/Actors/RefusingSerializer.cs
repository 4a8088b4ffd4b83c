using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace ModCsa.Actors;

/// <summary>Takes the place of an Akka serializer that would instantiate whatever type a peer names.</summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} is not part of the protocol.");

    public override object FromBinary(byte[] bytes, Type type) => throw new SerializationException("The message is not part of the protocol.");
}

/// <summary>Replaces the JSON fallback, which also spares a local run the loading of it.</summary>
internal sealed class NoJsonSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    // Akka calls this one, because its defaults hold settings for "json".
    public NoJsonSerializer(ExtendedActorSystem system, Akka.Configuration.Config _)
        : this(system)
    {
    }

    public override int Identifier => 1;
}

/// <summary>Replaces the serializer through which a peer could start actors of its choice here.</summary>
internal sealed class NoDeploymentSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    public override int Identifier => 3;
}

/// <summary>Replaces the Protobuf serializer that loads a message's type by name.</summary>
internal sealed class NoNamedProtobufSerializer(ExtendedActorSystem system) : RefusingSerializer(system)
{
    public override int Identifier => 2;
}
