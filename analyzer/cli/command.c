#include "cli/command.h"

static bool lists_option(const Command *command, OptionId option) {
    for (const OptionId *own = command->options; own && *own != OPT_END; own++) {
        if (*own == option) {
            return true;
        }
    }
    return false;
}

bool command_takes_group(const Command *command, GroupId group) {
    if (group == GROUP_FLOWS) {
        return lists_option(command, OPT_FLOWS);
    }
    return group == GROUP_GENERAL || (command->groups & IN_GROUP(group)) != 0;
}

bool command_takes(const Command *command, OptionId option) {
    return lists_option(command, option) || command_takes_group(command, OPTIONS[option].group);
}

const char *command_default(const Command *command, OptionId option) {
    if (command->own_default.option == option) {
        return command->own_default.text;
    }
    return OPTIONS[option].fallback;
}

const char *command_option_help(const Command *command, OptionId option) {
    for (const OptionHelp *own = command->own_help; own && own->option != OPT_END; own++) {
        if (own->option == option) {
            return own->text;
        }
    }
    return OPTIONS[option].help;
}
