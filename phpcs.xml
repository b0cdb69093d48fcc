<?xml version="1.0"?>
<ruleset name="pulumi-pandorafms">
    <file>extension</file>
    <arg name="extensions" value="php"/>
    <rule ref="PSR12">
        <!-- The console calls global functions by name, so the file has no namespace. -->
        <exclude name="PSR1.Classes.ClassDeclaration.MissingNamespace"/>
    </rule>
    <rule ref="Generic.PHP.Syntax"/>
    <rule ref="Generic.PHP.BacktickOperator"/>
    <rule ref="Generic.PHP.NoSilencedErrors"/>
    <rule ref="Generic.CodeAnalysis.UnusedFunctionParameter"/>
    <rule ref="Squiz.PHP.Eval"/>
    <rule ref="Squiz.PHP.NonExecutableCode"/>
</ruleset>
