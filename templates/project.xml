<Project>
  <!-- This project stands alone, even inside another one's folder. -->
  <PropertyGroup>
    <ImportDirectoryBuildProps>false</ImportDirectoryBuildProps>
    <ImportDirectoryBuildTargets>false</ImportDirectoryBuildTargets>
    <ImportDirectoryPackagesProps>false</ImportDirectoryPackagesProps>
  </PropertyGroup>
  <Import Project="Sdk.props" Sdk="Microsoft.NET.Sdk" />

  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <Optimize>true</Optimize>
    <OutputPath>bin</OutputPath>
    <AppendTargetFrameworkToOutputPath>false</AppendTargetFrameworkToOutputPath>
    <!-- Copies the libraries of any packages that you add. -->
    <EnableDynamicLoading>true</EnableDynamicLoading>
    <!-- Otherwise each git commit would count as a changed plugin. -->
    <EnableSourceControlManagerQueries>false</EnableSourceControlManagerQueries>
    <!-- Where wsn was installed when this file was written. -->
    <WsnFolder>TOOL_FOLDER</WsnFolder>
  </PropertyGroup>

  <!-- After an update, or on another computer, the wsn on the PATH says where it is. -->
  <Target Name="FindWsn" BeforeTargets="ResolveAssemblyReferences">
    <Exec Command="wsn init --tool-folder" Condition="!Exists('$(WsnFolder)/wsn.dll')" ConsoleToMSBuild="true"
          IgnoreExitCode="true" IgnoreStandardErrorWarningFormat="true" StandardOutputImportance="low" StandardErrorImportance="low">
      <Output TaskParameter="ConsoleOutput" PropertyName="WsnFolder" />
    </Exec>
    <Error Condition="!Exists('$(WsnFolder)/wsn.dll')"
           Text="Cannot find wsn. Put it on your PATH, or set WsnFolder in $(MSBuildProjectFile) to the folder that has wsn.dll." />
    <ItemGroup>
      <Reference Include="$(WsnFolder)/WsnActors.Model.dll" Private="false" />
      <Reference Include="$(WsnFolder)/WsnActors.Messages.dll" Private="false" />
      <Reference Include="$(WsnFolder)/WsnActors.Solver.dll" Private="false" />
      <Reference Include="$(WsnFolder)/WsnActors.Protocols.dll" Private="false" />
    </ItemGroup>
  </Target>

  <Import Project="Sdk.targets" Sdk="Microsoft.NET.Sdk" />
</Project>
