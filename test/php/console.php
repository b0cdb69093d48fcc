<?php

/**
 * Stands in for a console's include/api.php under `php -S`: a login by token, and the few functions that the extension
 * calls. A setting `encrypt_passwords` in tconfig plays Enterprise's encryption.
 */

mysqli_report(MYSQLI_REPORT_ERROR | MYSQLI_REPORT_STRICT);
$config = ['homedir' => $_SERVER['DOCUMENT_ROOT']];
$config['dbconnection'] = new mysqli('localhost', 'root', '', 'pandora', 0, getenv('DATABASE_SOCKET'));

// A console hides warnings. Here one fails the call, and with it the test.
set_error_handler(fn (int $level, string $text, string $file, int $line) => throw new Error("$text at $file:$line"));

function stand_in_query(string $sql, string ...$values): ?array
{
    $statement = $GLOBALS['config']['dbconnection']->prepare($sql);
    $statement->bind_param(str_repeat('s', count($values)), ...$values);
    $statement->execute();
    $result = $statement->get_result();
    return $result ? $result->fetch_assoc() : null;
}

function stand_in_setting(string $token): bool
{
    static $known = [];
    return $known[$token] ??= !empty(stand_in_query('SELECT value FROM tconfig WHERE token = ?', $token)['value']);
}

function users_is_admin(): bool
{
    return (bool) $GLOBALS['user']['is_admin'];
}

function is_management_allowed(): bool
{
    return !stand_in_setting('centralized_management');
}

function io_safe_input(string $text): string
{
    return strtr(htmlentities($text, ENT_QUOTES), [' ' => '&#x20;', '\\' => '&#92;']);
}

function io_safe_output(string $stored): string
{
    return html_entity_decode($stored, ENT_QUOTES);
}

function io_input_password(string $text): string
{
    return stand_in_setting('encrypt_passwords') ? 'cipher:' . bin2hex(io_safe_input($text)) : io_safe_input($text);
}

function io_output_password(string $stored): string
{
    return io_safe_output(str_starts_with($stored, 'cipher:') ? hex2bin(substr($stored, 7)) : $stored);
}

function db_pandora_audit(string $kind, string $text): void
{
    $sql = 'INSERT INTO tsesion SET id_usuario = ?, accion = ?, descripcion = ?';
    stand_in_query($sql, $GLOBALS['user']['id_user'], $kind, io_safe_input($text));
}

function cron_update_module_interval(int $module, string $cron): void
{
    $sql = 'UPDATE tagente_estado JOIN tagente_modulo USING (id_agente_modulo)
        SET current_interval = module_interval WHERE id_agente_modulo = ?';
    stand_in_query($sql, (string) $module);
}

// PHP drops a body that is past post_max_size, and the console then parses it by itself.
if ($_POST === []) {
    parse_str(file_get_contents('php://input'), $_POST);
}

$token = substr($_SERVER['HTTP_AUTHORIZATION'] ?? '', strlen('Bearer '));
$user = stand_in_query("SELECT id_user, is_admin FROM tusuario WHERE api_token = ? AND api_token <> ''", $token);
$call = 'apiextension_' . ($_POST['op'] ?? '') . '_' . ($_POST['ext_function'] ?? '');
require $config['homedir'] . '/extensions/pulumi_pandorafms/pulumi_pandorafms.api.php';

// As in PHP 8.0, the extension finds a link that does not throw.
mysqli_report(MYSQLI_REPORT_OFF);
if ($user === null) {
    echo 'auth error';
} elseif (function_exists($call)) {
    $call();
} else {
    echo 'This operation does not exist.';
}
