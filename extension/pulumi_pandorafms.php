<?php

/**
 * The off switch of the pulumi-pandorafms extension.
 *
 * The console lists an extension in its manager by this file, and Disable and Delete move only this file away. The
 * API would go on serving the calls in pulumi_pandorafms/, so they refuse to work unless this file is in place.
 * Every page of the console loads it, which is why it holds no code.
 */
